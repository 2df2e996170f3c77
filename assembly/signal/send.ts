import { wake } from "../cpu/block";
import { current, suspend } from "../cpu/context";
import { makeRunnable } from "../cpu/run-queue";
import { Process } from "../process/process";
import { INIT_PID } from "../process/table";
import { ThreadState } from "../process/thread";
import { CONTINUED_STATUS, reportToParent } from "../process/wait";
import { bit, IGNORED_BY_DEFAULT, SIGCONT, SIGKILL, STOP_SIGNALS } from "./numbers";

/** Marks the signal as pending. The process acts on it when it is next dispatched. */
export function sendSignal(process: Process, signal: i32): void {
  if (process.isZombie || process.pid === INIT_PID) return;
  const thread = process.threads.peek()!;
  if (signal === SIGCONT) process.pendingSignals &= ~STOP_SIGNALS;
  if (process.isStopped && (signal === SIGCONT || signal === SIGKILL)) {
    process.isStopped = false;
    makeRunnable(thread);
    if (signal === SIGCONT) reportToParent(process, CONTINUED_STATUS);
  }
  if (bit(signal) & IGNORED_BY_DEFAULT) return;
  process.pendingSignals |= bit(signal);
  if (thread === current && thread.state === ThreadState.Running) suspend();
  else wake(thread);
}
