// POSIX message queues. They have names of their own, outside the file system, and are used through
// descriptors.
import { POLLIN, POLLOUT } from "../abi/poll";
import { Inode } from "../file/inode";
import { OpenFile } from "../file/open-file";
import { FdTable, filesOf } from "../file/table";
import { chargeFuel } from "../fuel";
import { List } from "../lib/list";
import { WaitQueue } from "../lib/wait-queue";
import { QueuedMessage, Receiver, releaseMessages } from "./message";
import { Request } from "./request";
import { Subscription } from "./subscription";

export class PosixQueue extends Inode {
  /** The messages, sorted by priority with the highest first, and then by age. */
  readonly messages: List<QueuedMessage> = new List<QueuedMessage>();
  readonly receivers: List<Request> = new List<Request>();
  readonly readable: WaitQueue = new WaitQueue();
  readonly writable: WaitQueue = new WaitQueue();
  subscription: Subscription | null = null;

  constructor(
    mode: u32,
    readonly capacity: i32,
    readonly messageSize: u32,
  ) {
    super(mode);
  }

  get isFull(): bool {
    return this.messages.length >= this.capacity;
  }

  /** Gives the message to a blocked receiver, or else queues it. The queue must not be full. */
  send(message: QueuedMessage): void {
    this.touch();
    const receiver = this.receivers.peek();
    if (receiver) {
      receiver.serve((receiver as Receiver).take(message));
      return;
    }
    let previous = this.messages.last;
    for (; previous && previous.item.tag < message.tag; previous = previous!.previous)
      chargeFuel(4);
    const next = previous ? previous.next : this.messages.first;
    message.link.join(this.messages, message, previous, next);
    this.readable.wakeAll();

    const subscription = this.subscription;
    if (!subscription || this.messages.length > 1) return;
    this.subscription = null;
    subscription.notify();
  }

  /** Gives the first message to `receiver`, and returns its length. The queue must not be empty. */
  receive(receiver: Receiver): i32 {
    this.touch();
    this.writable.wakeAll();
    return receiver.take(this.messages.peek()!);
  }

  unsubscribe(): void {
    this.subscription!.withdraw();
    this.subscription = null;
  }

  protected destroy(): void {
    releaseMessages(this.messages);
  }
}

export class OpenQueue extends OpenFile {
  constructor(
    readonly queue: PosixQueue,
    flags: i32,
  ) {
    super(queue, flags);
  }

  poll(): i32 {
    return (this.queue.messages.length > 0 ? POLLIN : 0) | (this.queue.isFull ? 0 : POLLOUT);
  }

  queueFor(event: i32): WaitQueue | null {
    return event === POLLIN ? this.queue.readable : this.queue.writable;
  }

  descriptorClosed(table: FdTable, fd: i32): void {
    super.descriptorClosed(table, fd);
    const subscription = this.queue.subscription;
    if (subscription && filesOf(subscription.process) === table) this.queue.unsubscribe();
  }
}
