import { EFAULT, EINVAL } from "../abi/errno";
import { IOV_MAX, Iovec } from "../abi/files";
import { copyIn, copyOut, isUserRange, UserPointer } from "./user";

const iovecs = heap.alloc(IOV_MAX * offsetof<Iovec>());

/** A cursor over the guest's buffers in one read or write. */
export class Transfer {
  /** The size of all the buffers. */
  total: u32 = 0;
  /** The number of bytes transferred so far. */
  moved: u32 = 0;
  private iovec: Iovec = changetype<Iovec>(0);

  get remaining(): u32 {
    return this.total - this.moved;
  }

  /** Starts a transfer over the guest's array of `count` iovecs. Returns 0 or an error. */
  start(from: UserPointer, count: u32): i32 {
    if (count > IOV_MAX) return -EINVAL;
    const error = copyIn(iovecs, from, count * offsetof<Iovec>());
    if (error < 0) return error;
    let total: u64 = 0;
    for (let i: u32 = 0; i < count; i++) {
      total += changetype<Iovec>(iovecs + i * offsetof<Iovec>()).length;
    }
    if (total > u64(i32.MAX_VALUE)) return -EINVAL;
    this.total = u32(total);
    this.moved = 0;
    this.iovec = changetype<Iovec>(iovecs);
    return 0;
  }

  /**
   * `toGuest` and `fromGuest` copy `length` bytes, at most `remaining`. They return 0 or -EFAULT.
   */
  toGuest(from: usize, length: u32): i32 {
    return this.advance(from, length, true);
  }

  fromGuest(to: usize, length: u32): i32 {
    return this.advance(to, length, false);
  }

  skip(length: u32): void {
    this.advance(0, length, false);
  }

  /**
   * Consumes the remaining bytes without copying, but checks their addresses. Returns 0 or -EFAULT.
   */
  discard(): i32 {
    for (let at = changetype<usize>(this.iovec), left = this.remaining; left > 0; ) {
      const iovec = changetype<Iovec>(at);
      if (iovec.length > 0 && !isUserRange(iovec.address, iovec.length)) return -EFAULT;
      left -= iovec.length;
      at += offsetof<Iovec>();
    }
    this.skip(this.remaining);
    return 0;
  }

  private advance(buffer: usize, length: u32, outwards: bool): i32 {
    for (let done: u32 = 0; done < length; ) {
      const iovec = this.iovec;
      const part = min(iovec.length, length - done);
      if (buffer) {
        const error = outwards
          ? copyOut(iovec.address, buffer + done, part)
          : copyIn(buffer + done, iovec.address, part);
        if (error < 0) return error;
      }
      iovec.address += part;
      iovec.length -= part;
      if (!iovec.length)
        this.iovec = changetype<Iovec>(changetype<usize>(iovec) + offsetof<Iovec>());
      done += part;
    }
    this.moved += length;
    return 0;
  }
}

/** Only one system call runs at a time, so all calls reuse this object. */
export const transfer = new Transfer();
