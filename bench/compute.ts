import type { Chromium } from "./chromium.ts";
import { compare, inNode, loadProgram } from "./program.ts";
import { formatRatio, formatTime, printHeading, printRow } from "./table.ts";
import { runUnrewritten } from "./unrewritten.ts";

export async function benchCompute(filter: string, chromium?: Chromium): Promise<void> {
  const { wasm, workloads } = await loadProgram("compute.c", filter);
  if (workloads.length === 0) return;

  printHeading(
    "compute, per iteration",
    "Node",
    "unrewritten",
    "ratio",
    "Chromium",
    "unrewritten",
    "ratio",
  );
  const products = [1, 1];
  for (const workload of workloads) {
    const args = [workload];
    const times = await compare([
      () => inNode(wasm, { args }),
      () => runUnrewritten({ wasm, args }),
      chromium && (() => chromium.run(wasm, { args })),
      chromium && (() => chromium.runUnrewritten(wasm, args)),
    ]);
    const cells = products.flatMap((_, engine) => {
      const [ours, plain] = times.slice(2 * engine) as [number, number];
      products[engine]! *= ours / plain;
      return [formatTime(ours), formatTime(plain), formatRatio(ours / plain)];
    });
    printRow(workload, ...cells);
  }
  printRow(
    "geometric mean",
    ...products.flatMap((product) => ["", "", formatRatio(product ** (1 / workloads.length))]),
  );
}
