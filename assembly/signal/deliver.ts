import { Cause } from "../abi/host";
import { SIGABRT, SIGKILL, SIGSEGV, SIGSTOP } from "../abi/signals";
// Delivering signals. A thread acts on its pending signals when it is dispatched.

import { exitProcess, killedBy } from "../process/exit";
import { announceDelivery } from "../process/observer";
import { Thread, ThreadState } from "../process/thread";
import { reportToParent, stoppedBy } from "../process/wait";
import { dieWithReport } from "./fault";
import { enterHandler } from "./handler";
import { SignalInfo } from "./info";
import { bit, FAULTS, firstToDeliver, SignalSet, STOP_SIGNALS } from "./numbers";

export function pendingSignals(thread: Thread): SignalSet {
  return thread.signals.pending.signals | thread.process.pendingSignals.signals;
}

export function deliverableSignals(thread: Thread): SignalSet {
  return pendingSignals(thread) & ~thread.signals.mask;
}

/** Dequeues the next of `signals` to deliver. At least one of them must be pending. */
export function takeSignal(thread: Thread, signals: SignalSet): SignalInfo {
  const own = thread.signals.pending;
  const source = own.signals & signals ? own : thread.process.pendingSignals;
  return source.take(firstToDeliver(source.signals & signals));
}

/**
 * Delivers pending signals to a thread that is about to run. Afterwards the thread may be set to
 * run a handler, or be stopped, dead, or still blocked in vfork.
 */
export function actOnSignals(thread: Thread): void {
  const process = thread.process;
  if (pendingSignals(thread) & bit(SIGKILL)) return exitProcess(process, killedBy(SIGKILL));
  thread.signals.awaited = 0;

  // Handlers wait while a blocked call is retried, because that call chooses between EINTR and a
  // restart. They also wait while a child of vfork uses the memory.
  const defersHandlers = thread.call.isRetry || thread.borrower !== null;
  while (!process.isStopped && !process.isZombie) {
    const deferred = defersHandlers ? process.signalActions.caught : 0;
    const signals = deliverableSignals(thread) & ~deferred;
    if (!signals) break;
    deliver(thread, takeSignal(thread, signals));
  }
  if (process.isZombie) return;
  if (process.isStopped) thread.state = ThreadState.Stopped;
  else if (thread.borrower) thread.state = ThreadState.Blocked;
  else thread.signals.returnMask();
}

function deliver(thread: Thread, info: SignalInfo): void {
  const process = thread.process;
  const signal = info.signal;
  if (bit(signal) & process.signalActions.ignored) return;
  const isCaught = (bit(signal) & process.signalActions.caught) !== 0;
  announceDelivery(thread, info, isCaught);
  if (isCaught) {
    if (!enterHandler(thread, info)) exitProcess(process, killedBy(SIGSEGV));
  } else if (bit(signal) & (FAULTS | bit(SIGABRT)) && info.pid === process.pid) {
    dieWithReport(thread, signal, Cause.Raised);
  } else if (!(bit(signal) & STOP_SIGNALS)) {
    exitProcess(process, killedBy(signal));
  } else if (signal === SIGSTOP || !process.group.isOrphaned()) {
    // An orphaned group has no shell to continue it, so the terminal's signals do not stop it.
    process.isStopped = true;
    reportToParent(process, stoppedBy(signal));
  }
}
