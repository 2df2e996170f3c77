import { Link, List } from "../lib/list";

/** Something that wants to hear when an object changes. */
export abstract class Waiter {
  readonly link: Link<Waiter> = new Link<Waiter>();

  /** May take this waiter off the queue, but no other. */
  abstract notify(): void;
}

export class WaitQueue {
  private readonly waiters: List<Waiter> = new List<Waiter>();

  get isEmpty(): bool {
    return this.waiters.length === 0;
  }

  add(waiter: Waiter): void {
    this.waiters.append(waiter.link, waiter);
  }

  wakeAll(): void {
    for (let link = this.waiters.first; link; ) {
      const waiter = link.item;
      link = link.next;
      waiter.notify();
    }
  }
}
