// Faults: the signals that a thread causes by crashing.

import { Cause } from "../abi/host";
import { SA_ONSTACK, SEGV_MAPERR, SIGSEGV } from "../abi/signals";
import { processCrashed } from "../host";
import { exitProcess, killedBy } from "../process/exit";
import { announceFault } from "../process/observer";
import { Thread } from "../process/thread";
import { enterHandler } from "./handler";
import { SignalInfo } from "./info";
import { bit } from "./numbers";

/** FPE_INTDIV, ILL_ILLOPC and BUS_ADRALN have the same value. */
const FAULT_CODE = SEGV_MAPERR;

/**
 * Runs the handler for a fault, or kills the process if no handler can run. The frames that were
 * running are lost, so the handler cannot return: it must longjmp or exit.
 */
export function fault(thread: Thread, signal: i32, cause: Cause): void {
  const isCaught = (thread.process.signalActions.caught & ~thread.signals.mask & bit(signal)) !== 0;
  const info = new SignalInfo(signal, FAULT_CODE);
  announceFault(thread, info, isCaught);
  if (!isCaught || !enterHandler(thread, info, signal)) dieWithReport(thread, signal, cause);
}

/** Raises SIGSEGV for a stack overflow. A handler can run only on an unused alternate stack. */
export function overflowStack(thread: Thread, cause: Cause): void {
  const signals = thread.signals;
  const hasSpare =
    signals.alternateStackSize > 0 && !signals.isOnAlternateStack(thread.stackPointer);
  if (hasSpare && thread.process.signalActions.get(SIGSEGV).flags & SA_ONSTACK) {
    fault(thread, SIGSEGV, cause);
  } else {
    dieWithReport(thread, SIGSEGV, cause);
  }
}

export function dieWithReport(thread: Thread, signal: i32, cause: Cause): void {
  const process = thread.process;
  const frames = thread.frames;
  const space = process.space.id;
  processCrashed(process.command.id, process.pid, signal, cause, space, frames.top, frames.depth);
  exitProcess(process, killedBy(signal));
}
