// Waiting for a module to load. The host rewrites and compiles large modules in the background, one
// at a time. A call that needs such a module blocks here, and is retried when a load finishes.
import { blockForHost } from "../cpu/block";
import { WaitQueue } from "../lib/wait-queue";
import { findCommand } from "./command";

const waiters = new WaitQueue();

/** Blocks until the host finishes a load. The system call must return the result. */
export function awaitLoad(): i32 {
  return blockForHost(waiters);
}

/** The host calls this when it has finished or abandoned a load. Command `id` pays the CPU time. */
export function loadFinished(id: i32, cpuTime: f64): void {
  const command = findCommand(id);
  if (command) command.recordRun(i64(cpuTime));
  waiters.wakeAll();
}
