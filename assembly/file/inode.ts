// What every file has: a number, a mode, an owner and times. Each kind of file is a subclass.
import { ENXIO } from "../abi/errno";
import { S_IFMT, S_ISGID, S_ISUID, S_IXGRP } from "../abi/files";
import { currentProcess } from "../cpu/context";
import { chargeStorage, refundStorage } from "../memory/storage";
import { HeldFile } from "../process/resources";
import { realTime } from "../time/clock";
import { LockOwner, LockTable } from "./locks";
import { Opened } from "./open-file";

/** What a directory entry is charged to the budget, including the inode that it may refer to. */
export const NAME_BYTES = 2048;

let lastNumber: u64 = 0;

export function chargeName(): bool {
  return chargeStorage(NAME_BYTES);
}

export function refundName(): void {
  refundStorage(NAME_BYTES);
}

export class Inode extends HeldFile {
  readonly number: u64 = ++lastNumber;
  uid: u32 = 0;
  gid: u32 = 0;
  /** For a device: Linux's major number times 256, plus its minor number. */
  deviceNumber: u32 = 0;
  /** The number of hard links. */
  links: u32 = 0;
  accessed: i64 = 0;
  modified: i64 = 0;
  changed: i64 = 0;
  /** Counts open files and working directories. An unlinked file lives on until this is 0. */
  private users: i32 = 0;
  // Few files are ever locked, so these are made on demand.
  private records: LockTable | null = null;
  private wholeFile: LockTable | null = null;

  constructor(public mode: u32) {
    super();
    // Inode 1 is the root directory, which is created before there is a current process.
    if (this.number > 1) {
      this.uid = currentProcess().credentials.effectiveUid;
      this.gid = currentProcess().credentials.effectiveGid;
    }
    this.touch();
    this.accessed = this.modified;
  }

  get type(): u32 {
    return this.mode & S_IFMT;
  }

  get size(): i64 {
    return 0;
  }

  /** The bytes of memory that hold its content. */
  get allocatedBytes(): i64 {
    return 0;
  }

  /** Records a change to the content, by updating mtime and ctime. */
  touch(): void {
    this.modified = realTime();
    this.changed = this.modified;
  }

  /** Records a change to the metadata, by updating ctime. */
  markChanged(): void {
    this.changed = realTime();
  }

  /** Updates atime. As with Linux's `relatime`, only the first read after a change does so. */
  markAccessed(): void {
    if (this.accessed <= max(this.modified, this.changed)) this.accessed = realTime();
  }

  /**
   * Clears the set-user-ID bit, and the set-group-ID bit if the group may execute the file. A file
   * loses them when it is written or gets a new owner.
   */
  dropSetIdBits(): void {
    this.mode &= this.mode & S_IXGRP ? ~(S_ISUID | S_ISGID) : ~S_ISUID;
  }

  /** Creates an open file for this inode. The caller has checked the permissions. */
  open(_flags: i32): Opened {
    return new Opened(null, -ENXIO);
  }

  recordLocks(): LockTable {
    if (!this.records) this.records = new LockTable();
    return this.records!;
  }

  wholeFileLocks(): LockTable {
    if (!this.wholeFile) this.wholeFile = new LockTable();
    return this.wholeFile!;
  }

  isLockedBy(owner: LockOwner): bool {
    if (this.records && this.records!.holdsAny(owner)) return true;
    return this.wholeFile !== null && this.wholeFile!.holdsAny(owner);
  }

  releaseLocks(owner: LockOwner): void {
    if (this.records) this.records!.releaseAll(owner);
    if (this.wholeFile) this.wholeFile!.releaseAll(owner);
  }

  retain(): void {
    this.users++;
  }

  release(): void {
    if (--this.users === 0 && this.links === 0) this.destroy();
  }

  unlink(): void {
    this.markChanged();
    if (--this.links === 0 && this.users === 0) this.destroy();
  }

  /** Frees the content. */
  protected destroy(): void {}
}
