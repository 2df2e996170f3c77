// Blocking. The kernel has no stack of its own to sleep on: a call that must wait names what it
// waits for, and returns PENDING. When the thread wakes, the whole call runs again from the start.
// So a wake-up need not mean that the wait is over.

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
  /** Whether it waits for nothing but a signal. */
  awaitsSignal: bool = false;
  /** Whether `wakeSome` picked it. Others were passed over, so the call must not wait again. */
  wasChosen: bool = false;
  /** Whether it is no cancellation point. */
  ignoresInterruption: bool = false;
  // Reused from call to call.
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

/** Adds a queue to those that the `block` which must follow waits on. */
export function watch(queue: WaitQueue): void {
  current.call.watch(current, queue);
}

/**
 * Waits for a watched queue or the call's deadline. The call must return what this returns.
 * A signal with a handler ends the wait with EINTR, or with `restarts` and SA_RESTART makes the
 * call start afresh after the handler.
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

/** Waits as for a slow disk: a signal's handler may run meanwhile, but the call does not fail. */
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

/** Lets pending signals act, and then makes the call again. */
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
  // Without a handler, the process cannot tell that its call was interrupted.
  current.call.isRetry = caught === 0;
  if (!caught) return PENDING;
  return restarts && actions.get(firstToDeliver(caught)).flags & SA_RESTART ? PENDING : -EINTR;
}

export function wake(thread: Thread): void {
  if (thread.state === ThreadState.Blocked) makeRunnable(thread);
}

/** The guest's stub calls this after each further attempt. */
export function endRetry(result: i32): void {
  if (result !== PENDING) current.call.reset();
}
