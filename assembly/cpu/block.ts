// Blocking. The kernel has no stack for each thread, so a system call cannot sleep halfway. A call
// that must wait adds its thread to wait queues and returns PENDING. When the thread wakes, the
// whole call runs again from the start, and blocks again if it still has to wait.

import { EINTR } from "../abi/errno";
import { PENDING } from "../abi/host";
import { SA_RESTART } from "../abi/signals";
import { Waiter, WaitQueue } from "../lib/wait-queue";
import { Thread, ThreadState } from "../process/thread";
import { deliverableSignals } from "../signal/deliver";
import { firstToDeliver, SignalSet } from "../signal/numbers";
import { NEVER, Timer } from "../time/timer";
import { current, suspend } from "./context";
import { makeRunnable } from "./run-queue";

class ThreadWaiter extends Waiter {
  queue: WaitQueue | null = null;

  constructor(readonly thread: Thread) {
    super();
  }

  notify(): void {
    this.link.leave();
    wake(this.thread);
  }

  choose(): void {
    this.thread.call.wasChosen = true;
    this.notify();
  }

  leave(): void {
    this.link.leave();
    this.queue!.waiterLeft();
    this.queue = null;
  }
}

class WakeTimer extends Timer {
  constructor(readonly thread: Thread) {
    super();
  }

  expire(_now: i64): void {
    wake(this.thread);
  }
}

/** What a thread's unfinished call keeps from one attempt to the next. */
export class BlockedCall {
  /** Whether an earlier attempt has blocked. */
  isRetry: bool = false;
  /** What earlier attempts have done, such as the bytes written. */
  progress: u32 = 0;
  /** The uptime at which to wake. The first attempt sets it. */
  deadline: i64 = NEVER;
  /** Whether the call waits only for a signal, as pause does. */
  awaitsSignal: bool = false;
  /**
   * Whether `wakeSome` picked this thread. The call must then not block again, because the other
   * waiters were not woken and the wake-up would be lost.
   */
  wasChosen: bool = false;
  /** Whether the call ignores thread cancellation, because it is not a cancellation point. */
  ignoresInterruption: bool = false;
  // The waiters and the timer are reused from call to call.
  private readonly waiters: ThreadWaiter[] = [];
  private waitersInUse: i32 = 0;
  private timer: WakeTimer | null = null;

  watch(thread: Thread, queue: WaitQueue): void {
    if (this.waitersInUse === this.waiters.length) this.waiters.push(new ThreadWaiter(thread));
    const waiter = this.waiters[this.waitersInUse++];
    waiter.queue = queue;
    queue.add(waiter);
  }

  startTimer(thread: Thread): void {
    if (this.deadline === NEVER) return;
    if (!this.timer) this.timer = new WakeTimer(thread);
    this.timer!.start(this.deadline);
  }

  stopWatching(): void {
    while (this.waitersInUse > 0) this.waiters[--this.waitersInUse].leave();
    const timer = this.timer;
    if (timer) timer.cancel();
  }

  reset(): void {
    this.stopWatching();
    this.isRetry = false;
    this.awaitsSignal = false;
    this.wasChosen = false;
    this.ignoresInterruption = false;
    this.progress = 0;
    this.deadline = NEVER;
  }
}

/** Adds the current thread to a wait queue. The system call must then call `block`. */
export function watch(queue: WaitQueue): void {
  current.call.watch(current, queue);
}

/**
 * Blocks the current thread until a watched queue is woken or the call's deadline passes. The
 * system call must return the result, which is PENDING or -EINTR. A caught signal ends the wait
 * with EINTR, unless `restarts` and SA_RESTART are both set: then the call starts again after the
 * handler.
 */
export function block(restarts: bool = true): i32 {
  if (deliverableSignals(current) || isInterrupted()) return yieldToSignals(restarts);
  current.call.isRetry = true;
  current.call.startTimer(current);
  current.state = ThreadState.Blocked;
  suspend();
  return PENDING;
}

export function blockOn(queue: WaitQueue, restarts: bool = true): i32 {
  watch(queue);
  return block(restarts);
}

/**
 * Blocks until the host finishes some work. A signal handler may run meanwhile, but the call never
 * fails with EINTR.
 */
export function blockForHost(queue: WaitQueue): i32 {
  current.call.ignoresInterruption = true;
  const result = blockOn(queue);
  return result === -EINTR ? PENDING : result;
}

/** Like `block(false)`, with another signal mask for as long as the wait lasts. */
export function blockWithMask(mask: SignalSet): i32 {
  current.signals.borrowMask(mask);
  return block(false);
}

/**
 * Suspends the thread so that pending signals are delivered, and then makes the call again. Returns
 * PENDING, or -EINTR if the thread is cancelled or the handler has no SA_RESTART.
 */
export function restartCall(): i32 {
  return yieldToSignals(true);
}

function isInterrupted(): bool {
  return current.isInterrupted && !current.call.ignoresInterruption;
}

function yieldToSignals(restarts: bool): i32 {
  suspend();
  if (isInterrupted()) {
    current.call.isRetry = false;
    return -EINTR;
  }
  const actions = current.process.signalActions;
  const caught = deliverableSignals(current) & actions.caught;
  // If no handler will run, the interruption is invisible and the call keeps its progress.
  current.call.isRetry = caught === 0;
  if (!caught) return PENDING;
  return restarts && actions.get(firstToDeliver(caught)).flags & SA_RESTART ? PENDING : -EINTR;
}

export function wake(thread: Thread): void {
  if (thread.state === ThreadState.Blocked) makeRunnable(thread);
}

/** The stub calls this after each retry of a call. It resets the state of a finished call. */
export function endRetry(result: i32): void {
  if (result !== PENDING) current.call.reset();
}
