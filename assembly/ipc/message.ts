// What the message queues of POSIX and of System V have in common.

import { Link, List } from "../lib/list";
import { allocateStorage, chargeStorage, freeStorage, refundStorage } from "../memory/storage";
import { copyIn, copyOutTo, UserPointer } from "../memory/user";
import { Request } from "./request";

const MESSAGE_BYTES = 128;

export class QueuedMessage {
  readonly link: Link<QueuedMessage> = new Link<QueuedMessage>();

  private constructor(
    /** The priority of a POSIX message, or the type of a System V message. */
    readonly tag: i32,
    readonly bytes: usize,
    readonly length: u32,
  ) {}

  /** Copies a message from a guest range that has been checked. Returns null if memory is short. */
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

/** A call that receives a message. The code that creates it must have checked `tagAddress`. */
export class Receiver extends Request {
  constructor(
    readonly buffer: UserPointer,
    readonly size: u32,
    /** Where to store the message's tag, or 0 for nowhere. */
    readonly tagAddress: UserPointer,
  ) {
    super();
  }

  /**
   * Copies what fits to the receiver, and frees the message. Returns the bytes copied or -EFAULT.
   */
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
