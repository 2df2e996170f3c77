import { Link, List } from "./list";

/** An entry in a wait queue. It is notified when the object that it waits on changes. */
export abstract class Waiter {
  readonly link: Link<Waiter> = new Link<Waiter>();

  /** Called on a wake-up. It may remove this waiter from the queue, but no other waiter. */
  abstract notify(): void;

  /** Called instead of `notify` when `wakeSome` picks this waiter. */
  choose(): void {
    this.notify();
  }
}

export class WaitQueue {
  private readonly waiters: List<Waiter> = new List<Waiter>();

  get isEmpty(): bool {
    return this.waiters.length === 0;
  }

  add(waiter: Waiter): void {
    this.waiters.append(waiter.link, waiter);
  }

  /**
   * Wakes up to `count` waiters, the longest waiting first, and returns how many it woke. Each
   * woken waiter must remove itself from the queue.
   */
  wakeSome(count: i32): i32 {
    let woken = 0;
    for (; woken < count && !this.isEmpty; woken++) this.waiters.peek()!.choose();
    return woken;
  }

  /** A hook for subclasses, called when a thread has stopped waiting on this queue. */
  waiterLeft(): void {}

  wakeAll(): void {
    for (let link = this.waiters.first; link; ) {
      const waiter = link.item;
      link = link.next;
      waiter.notify();
    }
  }
}
