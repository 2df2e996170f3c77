// Sending a signal only marks it as pending. The target acts on it when it is next dispatched
// (deliver.ts), so no process ends in the middle of another's system call.

import { CONTINUED_STATUS, INIT_PID } from "../abi/process";
import { SI_USER, SIGCONT, SIGKILL } from "../abi/signals";
import { wake } from "../cpu/block";
import { current, suspend } from "../cpu/context";
import { makeRunnable } from "../cpu/run-queue";
import { ProcessGroup } from "../process/groups";
import { announceSending } from "../process/observer";
import { Process } from "../process/process";
import { Thread, ThreadState } from "../process/thread";
import { reportToParent } from "../process/wait";
import { SignalInfo } from "./info";
import { bit, SignalSet, STOP_SIGNALS } from "./numbers";

/** Sends a signal whose sender is the kernel itself. */
export function sendSignal(process: Process, signal: i32): void {
  sendToProcess(process, new SignalInfo(signal));
}

export function signalGroup(group: ProcessGroup, signal: i32): void {
  for (let link = group.members.first; link; link = link!.next) sendSignal(link.item, signal);
}

/** Sends the current thread a signal that it has caused itself, such as SIGPIPE. */
export function raiseSignal(signal: i32): void {
  sendToThread(current, new SignalInfo(signal, SI_USER).from(current.process));
}

export function sendToProcess(process: Process, info: SignalInfo): void {
  const first = process.threads.peek();
  if (!first || !arrive(first, info.signal)) return;
  process.pendingSignals.add(info);
  alertSomeThread(process, bit(info.signal));
}

export function sendToThread(thread: Thread, info: SignalInfo): void {
  if (!arrive(thread, info.signal)) return;
  thread.signals.pending.add(info);
  if (accepts(thread, bit(info.signal))) alert(thread);
}

export function isIgnoredOrBlocked(signal: i32): bool {
  return ((current.signals.mask | current.process.signalActions.ignored) & bit(signal)) !== 0;
}

export function discardPending(process: Process, signals: SignalSet): void {
  process.pendingSignals.discard(signals);
  for (let link = process.threads.first; link; link = link!.next) {
    link.item.signals.pending.discard(signals);
  }
}

/** Wakes or suspends one thread that accepts any of `signals`, so that it will act on them. */
export function alertSomeThread(process: Process, signals: SignalSet): void {
  for (let link = process.threads.first; link && signals !== 0; link = link!.next) {
    if (!accepts(link.item, signals)) continue;
    alert(link.item);
    return;
  }
}

/**
 * Applies the effects that a signal has as soon as it is sent, such as SIGCONT resuming a stopped
 * process. Returns whether the signal should also become pending.
 */
function arrive(thread: Thread, signal: i32): bool {
  const process = thread.process;
  if (process.pid === INIT_PID) return false;
  announceSending(thread, signal);

  if (bit(signal) & STOP_SIGNALS) discardPending(process, bit(SIGCONT));
  if (signal === SIGCONT) discardPending(process, STOP_SIGNALS);
  if (process.isStopped && (signal === SIGCONT || signal === SIGKILL)) {
    resume(process);
    if (signal === SIGCONT) reportToParent(process, CONTINUED_STATUS);
  }
  // An ignored signal is dropped unless it is blocked: its action may change before it is
  // unblocked.
  return (bit(signal) & process.signalActions.ignored & ~thread.signals.mask) === 0;
}

function resume(process: Process): void {
  process.isStopped = false;
  for (let link = process.threads.first; link; link = link!.next) {
    if (link.item.state === ThreadState.Stopped) makeRunnable(link.item);
  }
}

function accepts(thread: Thread, signals: SignalSet): bool {
  return (signals & (~thread.signals.mask | thread.signals.awaited)) !== 0;
}

function alert(thread: Thread): void {
  if (thread.state === ThreadState.Running) suspend();
  else wake(thread);
}
