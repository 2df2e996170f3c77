import { EINVAL, ENOTTY, ESPIPE } from "../abi/errno";
import { O_ACCMODE, O_PATH, O_RDONLY, O_RDWR, O_WRONLY } from "../abi/files";
import { POLLIN, POLLOUT } from "../abi/poll";
import { WaitQueue } from "../lib/wait-queue";
import { chargeAnyway, refund } from "../memory/budget";
import { Transfer } from "../memory/transfer";
import { UserPointer } from "../memory/user";
import { Description } from "../process/resources";
import { SETTABLE_FLAGS, STATUS_FLAGS } from "./flags";
import { Inode } from "./inode";
import { LockOwner } from "./locks";
import { FdTable } from "./table";

/** What the budget pays for one, with an inode that has no name to pay for it. */
export const OPEN_FILE_BYTES = 1024;

let lastSerial: u64 = 0;

/**
 * An open file description: what one `open` or `pipe` made, and all its duplicates share.
 * Each kind of file overrides what it can do. It does not block, but says EAGAIN (see io.ts).
 */
export class OpenFile extends Description {
  readonly serial: u64 = ++lastSerial;
  /** The last part of the path that it was opened by, for people to know it by. */
  label: string = "";
  flags: i32;
  /** What a WASI program has given up: see syscalls/wasi/rights.ts. */
  droppedRights: i32 = 0;
  droppedInheritedRights: i32 = 0;
  private references: i32 = 1;

  constructor(
    /** What fstat describes. A pipe has one too, in no directory. */
    readonly inode: Inode,
    flags: i32,
  ) {
    super();
    this.flags = flags & STATUS_FLAGS;
    inode.retain();
    chargeAnyway(OPEN_FILE_BYTES);
  }

  get isReadable(): bool {
    const access = this.flags & (O_ACCMODE | O_PATH);
    return access === O_RDONLY || access === O_RDWR;
  }

  get isWritable(): bool {
    const access = this.flags & (O_ACCMODE | O_PATH);
    return access === O_WRONLY || access === O_RDWR;
  }

  get isShared(): bool {
    return this.references > 1;
  }

  /** Takes those of `flags` that can change. */
  setFlags(flags: i32): void {
    this.flags = (this.flags & ~SETTABLE_FLAGS) | (flags & SETTABLE_FLAGS);
  }

  retain(): void {
    this.references++;
  }

  release(): void {
    if (--this.references > 0) return;
    this.close();
    this.inode.releaseLocks(changetype<LockOwner>(this));
    this.inode.release();
    refund(OPEN_FILE_BYTES);
  }

  /** `open` has given it the descriptor `fd`. Returns `fd`, an error or PENDING. */
  finishOpening(fd: i32): i32 {
    return fd;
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

  /** Whether `read` and `write` block where they should, so that their EAGAIN is final. */
  waitsByItself(): bool {
    return false;
  }

  isTerminal(): bool {
    return false;
  }

  /** How many bytes a read would find, or an error. */
  available(): i32 {
    return -ENOTTY;
  }

  ioctl(_request: u32, _argument: UserPointer): i32 {
    return -ENOTTY;
  }

  /** Whether a child's table gets the descriptors for it. */
  isInherited(): bool {
    return true;
  }

  /** One descriptor for it has been closed. That ends all the table's record locks on the file. */
  descriptorClosed(table: FdTable, _fd: i32): void {
    this.inode.releaseLocks(changetype<LockOwner>(table));
  }

  /** The last reference is gone. */
  protected close(): void {}
}

/** What opening gives: a file, or else an error or PENDING. */
export class Opened {
  constructor(
    readonly file: OpenFile | null,
    readonly error: i32 = 0,
  ) {}
}
