import { List } from "../lib/list";
import { Thread, ThreadState } from "../process/thread";

const runQueue = new List<Thread>();

/** Puts a thread last in line, for a whole new turn. */
export function makeRunnable(thread: Thread): void {
  thread.state = ThreadState.Runnable;
  thread.turnLeft = 0;
  runQueue.append(thread.runLink, thread);
}

/** Puts a thread first in line, for the rest of its turn. */
export function continueTurn(thread: Thread): void {
  thread.state = ThreadState.Runnable;
  runQueue.prepend(thread.runLink, thread);
}

export function hasRunnable(): bool {
  return runQueue.length > 0;
}

export function takeRunnable(): Thread | null {
  const thread = runQueue.peek();
  if (!thread) return null;
  thread.runLink.leave();
  thread.state = ThreadState.Running;
  return thread;
}
