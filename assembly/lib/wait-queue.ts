import { Link, List } from "./list";

/** Something that wants to hear when an object changes. */
export abstract class Waiter {
  readonly link: Link<Waiter> = new Link<Waiter>();

  /** May take this waiter off the queue, but no other. */
  abstract notify(): void;

  /** Like `notify`, when it is one of a few that are picked. */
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

  /** Returns how many it woke, the longest waiting first. Those must leave the queue. */
  wakeSome(count: i32): i32 {
    let woken = 0;
    for (; woken < count && !this.isEmpty; woken++) this.waiters.peek()!.choose();
    return woken;
  }

  /** A thread has stopped waiting. */
  waiterLeft(): void {}

  wakeAll(): void {
    for (let link = this.waiters.first; link; ) {
      const waiter = link.item;
      link = link.next;
      waiter.notify();
    }
  }
}
