import type { Chromium } from "./chromium.ts";
import { best, inNode, loadProgram, takeTurns } from "./program.ts";
import { formatRatio, formatTime, printHeading, printRow } from "./table.ts";
import { runUnrewritten } from "./unrewritten.ts";

export async function benchCompute(filter: string, chromium?: Chromium): Promise<void> {
  const { wasm, workloads } = await loadProgram("compute.c", filter === "compute" ? "" : filter);
  if (workloads.length === 0) return;

  printHeading("compute, against unrewritten", "Node", "ratio", "Chromium", "ratio");
  const products = [1, 1];
  for (const workload of workloads) {
    const args = [workload];
    const times = await takeTurns([
      () => inNode(wasm, { args }),
      () => runUnrewritten({ wasm, args }),
      chromium && (() => chromium.run(wasm, { args })),
      chromium && (() => chromium.runUnrewritten(wasm, args)),
    ]);
    const cells = products.flatMap((_, engine) => {
      const [ours, plain] = times.slice(2 * engine) as [number[], number[]];
      const ratio = medianRatio(ours, plain);
      products[engine]! *= ratio;
      return [formatTime(best(ours)), formatRatio(ratio)];
    });
    printRow(workload, ...cells);
  }
  printRow(
    "geometric mean",
    ...products.flatMap((product) => ["", formatRatio(product ** (1 / workloads.length))]),
  );
}

/**
 * The median of the ratios of each pass. They are near 1, so a ratio of best times would depend on
 * one lucky pass.
 */
function medianRatio(ours: readonly number[], plain: readonly number[]): number {
  const ratios = ours.map((time, pass) => time / plain[pass]!).sort((a, b) => a - b);
  return ratios[ratios.length >> 1] ?? Number.NaN;
}
