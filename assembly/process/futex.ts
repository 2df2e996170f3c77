// A futex lets threads sleep on a word of memory. Mutexes, condition variables and semaphores are
// built on it in libc.
import { blockOn } from "../cpu/block";
import { currentProcess } from "../cpu/context";
import { WaitQueue } from "../lib/wait-queue";
import { UserPointer } from "../memory/user";

/** The wait queue for one word of memory. It exists only while some thread waits on it. */
class Futex extends WaitQueue {
  constructor(readonly key: u64) {
    super();
  }

  waiterLeft(): void {
    if (this.isEmpty && futexes.has(this.key) && futexes.get(this.key) === this)
      futexes.delete(this.key);
  }
}

const futexes = new Map<u64, Futex>();

export function waitOnFutex(address: UserPointer, restarts: bool): i32 {
  const key = currentProcess().space.futexKey(address);
  if (!futexes.has(key)) futexes.set(key, new Futex(key));
  return blockOn(futexes.get(key), restarts);
}

/** Wakes up to `count` threads, the longest waiting first. Returns how many. */
export function wakeFutex(address: UserPointer, count: i32): i32 {
  const key = currentProcess().space.futexKey(address);
  return futexes.has(key) ? futexes.get(key).wakeSome(count) : 0;
}
