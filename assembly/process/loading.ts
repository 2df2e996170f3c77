// The host prepares a large module in the background, one at a time. A call that needs it waits
// here, and then asks again.
import { blockForHost } from "../cpu/block";
import { WaitQueue } from "../lib/wait-queue";
import { findCommand } from "./command";

const waiters = new WaitQueue();

/** The call must return what this returns. */
export function awaitLoad(): i32 {
  return blockForHost(waiters);
}

/** The host has finished or given up a module for this command, which pays for the CPU time. */
export function loadFinished(id: i32, cpuTime: f64): void {
  const command = findCommand(id);
  if (command) command.recordRun(i64(cpuTime));
  waiters.wakeAll();
}
