// What the message queues of POSIX and of System V have in common.

import { Link, List } from "../lib/list";
import { allocateStorage, chargeStorage, freeStorage, refundStorage } from "../memory/storage";
import { copyIn, copyOutTo, UserPointer } from "../memory/user";
import { Request } from "./request";

const MESSAGE_BYTES = 128;

export class QueuedMessage {
  readonly link: Link<QueuedMessage> = new Link<QueuedMessage>();

  private constructor(
    /** Its priority or its type. */
    readonly tag: i32,
    readonly bytes: usize,
    readonly length: u32,
  ) {}

  /** Returns null if memory is short. The caller has checked the range. */
  static read(tag: i32, from: UserPointer, length: u32): QueuedMessage | null {
    if (!chargeStorage(MESSAGE_BYTES)) return null;
    const message = new QueuedMessage(tag, allocateStorage(length), length);
    if (!message.bytes) {
      message.release();
      return null;
    }
    copyIn(message.bytes, from, length);
    return message;
  }

  release(): void {
    this.link.leave();
    freeStorage(this.bytes, this.length);
    refundStorage(MESSAGE_BYTES);
  }
}

export function releaseMessages(messages: List<QueuedMessage>): void {
  for (let message = messages.peek(); message; message = messages.peek()) message.release();
}

const tagWord = memory.data(4, 4);

/** A call that wants a message. Its maker has checked `tagAddress`. */
export class Receiver extends Request {
  constructor(
    readonly buffer: UserPointer,
    readonly size: u32,
    /** Or 0. */
    readonly tagAddress: UserPointer,
  ) {
    super();
  }

  /** Copies what fits, releases the message, and returns how much that was, or -EFAULT. */
  take(message: QueuedMessage): i32 {
    const space = this.thread.process.space;
    const length = min(message.length, this.size);
    store<i32>(tagWord, message.tag);
    if (this.tagAddress) copyOutTo(space, this.tagAddress, tagWord, sizeof<i32>());
    const error = copyOutTo(space, this.buffer, message.bytes, length);
    message.release();
    return error < 0 ? error : length;
  }
}
