import { ENOMEM } from "../abi/errno";
import { allocate, free } from "../memory/budget";
import { Transfer } from "../memory/transfer";

const MIN_CAPACITY: u32 = 256;

/** A ring buffer of bytes. The buffer grows on demand, so that an idle pipe costs little. */
export class ByteQueue {
  length: u32 = 0;
  private buffer: usize = 0;
  /** A power of two. */
  private capacity: u32 = 0;
  private head: u32 = 0;

  /** Appends `count` bytes of the transfer. Returns 0 or an error. */
  fill(transfer: Transfer, count: u32): i32 {
    if (!this.reserve(count)) return -ENOMEM;
    for (let left = count; left > 0; ) {
      const tail = (this.head + this.length) & (this.capacity - 1);
      const part = min(left, this.capacity - tail);
      const error = transfer.fromGuest(this.buffer + tail, part);
      if (error < 0) return error;
      this.length += part;
      left -= part;
    }
    return 0;
  }

  /** Moves as many bytes to the transfer as it has room for. Returns 0 or an error. */
  drain(transfer: Transfer): i32 {
    const before = transfer.moved;
    const error = this.peek(transfer, min(this.length, transfer.remaining));
    this.dropOldest(transfer.moved - before);
    return error;
  }

  /** Copies out the oldest `count` bytes, and keeps them. Returns 0 or an error. */
  peek(transfer: Transfer, count: u32): i32 {
    const firstPart = min(count, this.capacity - this.head);
    const error = transfer.toGuest(this.buffer + this.head, firstPart);
    return error < 0 ? error : transfer.toGuest(this.buffer, count - firstPart);
  }

  dropOldest(count: u32): void {
    this.length -= count;
    this.head = this.length ? (this.head + count) & (this.capacity - 1) : 0;
  }

  dropNewest(count: u32): void {
    this.length -= count;
  }

  clear(): void {
    free(this.buffer, this.capacity);
    this.buffer = 0;
    this.capacity = 0;
    this.head = 0;
    this.length = 0;
  }

  private reserve(extra: u32): bool {
    const length = this.length;
    if (length + extra <= this.capacity) return true;
    const capacity = max(MIN_CAPACITY, u32(1) << (32 - clz(length + extra - 1)));
    const buffer = allocate(capacity);
    if (!buffer) return false;
    const firstPart = min(length, this.capacity - this.head);
    memory.copy(buffer, this.buffer + this.head, firstPart);
    memory.copy(buffer + firstPart, this.buffer, length - firstPart);
    this.clear();
    this.buffer = buffer;
    this.capacity = capacity;
    this.length = length;
    return true;
  }
}
