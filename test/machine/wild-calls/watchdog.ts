import { Worker } from "node:worker_threads";

const PATIENCE_MS = 100_000;

const WATCHER = `
  const { parentPort, workerData: patience } = require("node:worker_threads");
  let timer;
  parentPort.on("message", (name) => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      require("node:fs").writeSync(2, name + " hangs\\n");
      process.kill(process.pid, "SIGKILL");
    }, patience);
  });`;

/**
 * Runs a fuzzer, which names each case as it begins. A loop in the kernel or the rewriter would
 * stop this thread's timers, so another thread names a case that hangs, and ends the test's process.
 */
export async function withWatchdog(
  fuzz: (begin: (name: string) => void) => unknown,
): Promise<void> {
  const watcher = new Worker(WATCHER, { eval: true, workerData: PATIENCE_MS });
  try {
    await fuzz((name) => watcher.postMessage(name));
  } finally {
    await watcher.terminate();
  }
}
