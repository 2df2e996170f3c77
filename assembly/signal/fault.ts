// Signals that a thread brings on itself by crashing.

import { Cause } from "../abi/host";
import { SA_ONSTACK, SIGSEGV } from "../abi/signals";
import { frameBytes, frameTwin } from "../cpu/frames";
import { processCrashed } from "../host";
import { exitProcess, killedBy } from "../process/exit";
import { announceFault } from "../process/observer";
import { Thread } from "../process/thread";
import { enterHandler } from "./handler";
import { SignalInfo } from "./info";
import { bit } from "./numbers";

/** SEGV_MAPERR, FPE_INTDIV, ILL_ILLOPC and BUS_ADRALN alike. */
const FAULT_CODE = 1;
const MAX_RUNS = 32;

/** The frames that were running are lost, so a handler can only jump away or exit. */
export function fault(thread: Thread, signal: i32, cause: Cause): void {
  const isCaught = (thread.process.signalActions.caught & ~thread.signals.mask & bit(signal)) !== 0;
  const info = new SignalInfo(signal, FAULT_CODE);
  announceFault(thread, info, isCaught);
  if (!isCaught || !enterHandler(thread, info, signal)) dieWithReport(thread, signal, cause);
}

/** Only a handler on another stack can run. */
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

/** So many frames in a row that belong to one function. */
@unmanaged
class FrameRun {
  twin: u32;
  count: u32;
}

export function dieWithReport(thread: Thread, signal: i32, cause: Cause): void {
  const runs = memory.data(MAX_RUNS * offsetof<FrameRun>());
  const frames = thread.frames;
  let count = 0;
  for (let frame = frames.top; frame < frames.bottom && count < MAX_RUNS; count++) {
    const run = changetype<FrameRun>(runs + count * offsetof<FrameRun>());
    run.twin = frameTwin(frame);
    for (run.count = 0; frame < frames.bottom && frameTwin(frame) === run.twin; run.count++) {
      frame += frameBytes(frame);
    }
  }
  const process = thread.process;
  processCrashed(process.command.id, process.pid, signal, cause, process.space.id, runs, count);
  exitProcess(process, killedBy(signal));
}
