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

/** What an open file is charged to the budget, including an unnamed inode such as a pipe's. */
export const OPEN_FILE_BYTES = 1024;

let lastSerial: u64 = 0;

/**
 * An open file description: the object that one `open` creates, and that duplicated descriptors
 * share. Each kind of file overrides the operations that it supports. Reads and writes normally
 * return EAGAIN instead of blocking, and io.ts does the waiting.
 */
export class OpenFile extends Description {
  readonly serial: u64 = ++lastSerial;
  /** The last component of the path that the file was opened by, for display. */
  label: string = "";
  flags: i32;
  /** The rights that a WASI program has dropped: see syscalls/wasi/rights.ts. */
  droppedRights: i32 = 0;
  droppedInheritedRights: i32 = 0;
  private references: i32 = 1;

  constructor(
    /** The inode that fstat describes. A pipe has one too, which is in no directory. */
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

  /** Sets the flags that F_SETFL may change, and ignores the others. */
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

  /** Called once `open` has installed this file at `fd`. Returns `fd`, an error or PENDING. */
  finishOpening(fd: i32): i32 {
    return fd;
  }

  /**
   * `read` and `write` transfer what they can now, and return 0 or an error. A read that succeeds
   * with no bytes means end of file.
   */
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

  /** Returns the POLL events that are ready now. */
  poll(): i32 {
    return POLLIN | POLLOUT;
  }

  /** Returns the queue to wait on for POLLIN or POLLOUT, or null if the file is always ready. */
  queueFor(_event: i32): WaitQueue | null {
    return null;
  }

  /** Whether `read` and `write` do their own blocking, so that io.ts must not block on EAGAIN. */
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

  /** Whether a forked child inherits descriptors for this file. */
  isInherited(): bool {
    return true;
  }

  /**
   * Called when a descriptor for this file closes. Releases the table's record locks on the file.
   */
  descriptorClosed(table: FdTable, _fd: i32): void {
    this.inode.releaseLocks(changetype<LockOwner>(table));
  }

  /** Called when the last reference is released. */
  protected close(): void {}
}

/** What opening gives: a file, or else an error or PENDING. */
export class Opened {
  constructor(
    readonly file: OpenFile | null,
    readonly error: i32 = 0,
  ) {}
}
