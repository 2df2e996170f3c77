// Blocking. The kernel has no stack of its own to sleep on: a call that must wait names what it
// waits for, and returns PENDING. When the thread wakes, the whole call runs again from the start.
// So a wake-up need not mean that the wait is over.
import { Thread, ThreadState } from "../process/thread";
import { NEVER, Timer } from "../time/timer";
import { current, PENDING, suspend } from "./context";
import { makeRunnable } from "./run-queue";
import { Waiter, WaitQueue } from "./wait-queue";

class ThreadWaiter extends Waiter {
  constructor(readonly thread: Thread) {
    super();
  }

  notify(): void {
    this.link.leave();
    wake(this.thread);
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
  // Reused from call to call.
  private readonly waiters: ThreadWaiter[] = [];
  private waitersInUse: i32 = 0;
  private timer: WakeTimer | null = null;

  watch(thread: Thread, queue: WaitQueue): void {
    if (this.waitersInUse === this.waiters.length) this.waiters.push(new ThreadWaiter(thread));
    queue.add(this.waiters[this.waitersInUse++]);
  }

  startTimer(thread: Thread): void {
    if (this.deadline === NEVER) return;
    if (!this.timer) this.timer = new WakeTimer(thread);
    this.timer!.start(this.deadline);
  }

  stopWatching(): void {
    while (this.waitersInUse > 0) this.waiters[--this.waitersInUse].link.leave();
    const timer = this.timer;
    if (timer) timer.cancel();
  }

  reset(): void {
    this.stopWatching();
    this.isRetry = false;
    this.progress = 0;
    this.deadline = NEVER;
  }
}

/** Adds a queue to those that the `block` which must follow waits on. */
export function watch(queue: WaitQueue): void {
  current.call.watch(current, queue);
}

/** Waits for a watched queue or the call's deadline. The call must return what this returns. */
export function block(): i32 {
  current.call.isRetry = true;
  current.call.startTimer(current);
  current.state = ThreadState.Blocked;
  suspend();
  return PENDING;
}

export function blockOn(queue: WaitQueue): i32 {
  watch(queue);
  return block();
}

export function wake(thread: Thread): void {
  if (thread.state === ThreadState.Blocked) makeRunnable(thread);
}

/** The guest's stub calls this after each further attempt. */
export function endRetry(): void {
  if (current.state !== ThreadState.Blocked) current.call.reset();
}
