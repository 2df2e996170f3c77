import { Cause } from "../abi/host";
import { SIGABRT, SIGKILL, SIGSEGV, SIGSTOP } from "../abi/signals";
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

/** Takes the first of `signals`, at least one of which is pending. */
export function takeSignal(thread: Thread, signals: SignalSet): SignalInfo {
  const own = thread.signals.pending;
  const source = own.signals & signals ? own : thread.process.pendingSignals;
  return source.take(firstToDeliver(source.signals & signals));
}

/** Readies a thread that is about to run. It may end up in a handler, stopped or dead. */
export function actOnSignals(thread: Thread): void {
  const process = thread.process;
  if (pendingSignals(thread) & bit(SIGKILL)) return exitProcess(process, killedBy(SIGKILL));
  thread.signals.awaited = 0;

  // An unfinished call decides for itself what a handler does to it, when it is tried again.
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
