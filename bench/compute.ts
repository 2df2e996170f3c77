import { loadProgram, measureOnForkbox, parseMeasurement, ratio } from "./program.ts";
import { formatRatio, formatTime, printHeading, printRow } from "./table.ts";
import { runUnrewritten } from "./unrewritten.ts";

export async function benchCompute(filter: string): Promise<void> {
  const program = await loadProgram("compute.c", filter);
  if (program.workloads.length === 0) return;

  printHeading("compute, per iteration", "forkbox", "unrewritten", "ratio");
  let product = 1;
  for (const workload of program.workloads) {
    const ours = await measureOnForkbox(program, workload);
    const plain = parseMeasurement(runUnrewritten(program.wasm, [workload]));
    const slowdown = ratio(workload, ours, plain);
    product *= slowdown;
    const times = [ours, plain].map(({ nanoseconds }) => formatTime(nanoseconds));
    printRow(workload, ...times, formatRatio(slowdown));
  }
  printRow("geometric mean", "", "", formatRatio(product ** (1 / program.workloads.length)));
}
