import { WaitQueue } from "../cpu/wait-queue";
import { EINVAL, ESPIPE } from "../errno";
import { Inode } from "../fs/inode";
import { Transfer } from "../memory/transfer";
import { O_ACCMODE, O_PATH, O_RDONLY, O_RDWR, O_WRONLY, POLLIN, POLLOUT } from "./flags";

/**
 * An open file description: what one `open` or `pipe` made, and all its duplicates share.
 * Each kind of file overrides what it can do. It does not block, but says EAGAIN (see io.ts).
 */
export class OpenFile {
  private references: i32 = 1;

  constructor(
    /** What fstat describes. A pipe has one too, in no directory. */
    readonly inode: Inode,
    public flags: i32,
  ) {
    inode.retain();
  }

  get isReadable(): bool {
    const access = this.flags & (O_ACCMODE | O_PATH);
    return access === O_RDONLY || access === O_RDWR;
  }

  get isWritable(): bool {
    const access = this.flags & (O_ACCMODE | O_PATH);
    return access === O_WRONLY || access === O_RDWR;
  }

  retain(): void {
    this.references++;
  }

  release(): void {
    if (--this.references > 0) return;
    this.close();
    this.inode.release();
  }

  /** These move what they can now, and return 0 or an error. A read of nothing means the end. */
  read(_transfer: Transfer): i32 {
    return -EINVAL;
  }

  write(_transfer: Transfer): i32 {
    return -EINVAL;
  }

  readAt(_transfer: Transfer, _offset: i64): i32 {
    return -ESPIPE;
  }

  writeAt(_transfer: Transfer, _offset: i64): i32 {
    return -ESPIPE;
  }

  /** Returns the new offset, or an error. */
  seek(_offset: i64, _whence: i32): i64 {
    return -ESPIPE;
  }

  /** Which of the POLL events hold now. */
  poll(): i32 {
    return POLLIN | POLLOUT;
  }

  /** The queue that wakes when POLLIN or POLLOUT may have come to hold. Null if it always does. */
  queueFor(_event: i32): WaitQueue | null {
    return null;
  }

  isTerminal(): bool {
    return false;
  }

  /** The last reference is gone. */
  protected close(): void {}
}
