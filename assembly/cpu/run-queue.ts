// The run queue: the threads that are ready to run, in round-robin order.

import { List } from "../lib/list";
import { findThread } from "../process/table";
import { Thread, ThreadState } from "../process/thread";

const runQueue = new List<Thread>();

/** Puts a thread at the back of the run queue. It will get a whole new turn. */
export function makeRunnable(thread: Thread): void {
  thread.state = ThreadState.Runnable;
  thread.turnLeft = 0;
  runQueue.append(thread.runLink, thread);
}

/** Puts a thread at the front of the run queue, to use the rest of its turn. */
export function continueTurn(thread: Thread): void {
  thread.state = ThreadState.Runnable;
  runQueue.prepend(thread.runLink, thread);
}

export function firstRunnable(): Thread | null {
  return runQueue.peek();
}

export function markRunning(thread: Thread): void {
  thread.runLink.leave();
  thread.state = ThreadState.Running;
}

export function runnableCount(): i32 {
  return runQueue.length;
}

/** Returns the id of the thread at index `place` of the run queue, which must exist. */
export function runnableAt(place: i32): i32 {
  let link = runQueue.first!;
  for (; place > 0; place--) link = link.next!;
  return link.item.id;
}

export function isRunnable(id: i32): bool {
  const thread = findThread(id);
  return thread !== null && thread.id === id && thread.state === ThreadState.Runnable;
}
