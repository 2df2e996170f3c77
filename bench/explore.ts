import { forkbox } from "./program.ts";
import { printHeading, printRow } from "./table.ts";

const NAME = "3 processes, 3 writes each";
const SOURCE = `
  #include <sys/wait.h>
  #include <unistd.h>
  int main(void) {
    const char *word = !fork() ? "abc" : !fork() ? "def" : "ghi";
    while (*word) write(1, word++, 1);
    while (wait(0) > 0);
  }`;
/** 9! / (3! 3! 3!) */
const ORDERS = 1680;

/** The whole call is timed, with the making of its machine. */
export async function benchExploring(filter: string): Promise<void> {
  if (!`explore ${NAME}`.includes(filter)) return;
  const { wasm } = await forkbox.compile(SOURCE);
  const start = performance.now();
  const { complete, runs, outcomes } = await forkbox.explore(wasm, { timeoutSeconds: Infinity });
  const seconds = (performance.now() - start) / 1000;
  if (!complete || outcomes.length !== ORDERS)
    throw new Error(`explore found ${outcomes.length} orders`);
  printHeading("explore", "schedules", "each second");
  printRow(NAME, String(runs), (runs / seconds).toFixed(0));
}
