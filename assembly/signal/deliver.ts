import { exitProcess, killedBy } from "../process/exit";
import { Thread, ThreadState } from "../process/thread";
import { reportToParent, stoppedBy } from "../process/wait";
import { lowestSignal, STOP_SIGNALS } from "./numbers";

/** Takes the default action for the pending signals of a thread that is about to run. */
export function actOnSignals(thread: Thread): void {
  const process = thread.process;
  const pending = process.pendingSignals;
  if (pending & ~STOP_SIGNALS) {
    exitProcess(process, killedBy(lowestSignal(pending & ~STOP_SIGNALS)));
  } else if (pending) {
    process.pendingSignals = 0;
    process.isStopped = true;
    thread.state = ThreadState.Stopped;
    reportToParent(process, stoppedBy(lowestSignal(pending)));
  }
}
