import { EBADF, EMFILE, ENOMEM } from "../abi/errno";
import { currentProcess } from "../cpu/context";
import { NumberSet } from "../lib/number-set";
import { canAfford, charge, refund } from "../memory/budget";
import { descriptorLimit, reportDescriptorLimit } from "../process/limits";
import { announceClosing } from "../process/observer";
import { Process } from "../process/process";
import { Descriptors } from "../process/resources";
import { OPEN_FILE_BYTES, OpenFile } from "./open-file";

/** What a descriptor table is charged to the budget. */
const TABLE_BYTES = 1024;
/** What each entry of a table is charged, including its `Tenure` if it has one. */
const ENTRY_BYTES = 128;

const NO_FILES: Array<OpenFile | null> = [];
const NO_FLAGS: bool[] = [];

/**
 * One use of a descriptor number, from open to close. With it, a kqueue can tell that a descriptor
 * was closed even if the number has been reused.
 */
export class Tenure {
  isOver: bool = false;
}

export function filesOf(process: Process): FdTable {
  return changetype<FdTable>(process.files);
}

export function currentFiles(): FdTable {
  return filesOf(currentProcess());
}

/** A process's file descriptors. */
export class FdTable extends Descriptors {
  private files: Array<OpenFile | null> = [];
  private closesOnExec: bool[] = [];

  /** The tenures by descriptor. `tenureOf` creates them on demand. */
  private tenures: Map<i32, Tenure> | null = null;

  private constructor(private readonly taken: NumberSet) {
    super();
  }

  /** Returns null if memory is short. */
  static create(): FdTable | null {
    return charge(TABLE_BYTES) ? new FdTable(new NumberSet()) : null;
  }

  emptyTable(): Descriptors | null {
    return FdTable.create();
  }

  fork(): Descriptors | null {
    if (!charge(this.bytes)) return null;
    const copy = new FdTable(this.taken.copy());
    copy.files = this.files.slice();
    copy.closesOnExec = this.closesOnExec.slice();
    for (let fd = 0; fd < this.files.length; fd++) {
      const file = this.files[fd];
      if (file && file.isInherited()) {
        file.retain();
      } else if (file) {
        copy.files[fd] = null;
        copy.taken.delete(fd);
      }
    }
    return copy;
  }

  release(): void {
    if (--this.users > 0) return;
    for (let fd = 0; fd < this.files.length; fd++) this.close(fd);
    refund(this.bytes);
    // A zombie still refers to this table, so drop the arrays for the garbage collector.
    this.files = NO_FILES;
    this.closesOnExec = NO_FLAGS;
  }

  /** An upper bound: every open descriptor is below this number. */
  get end(): i32 {
    return this.files.length;
  }

  get(fd: i32): OpenFile | null {
    return u32(fd) < u32(this.files.length) ? unchecked(this.files[fd]) : null;
  }

  /**
   * Returns the lowest free descriptor that is at least `lowest`, or an error. The table is grown
   * to hold it, so a `put` there cannot fail.
   */
  reserve(lowest: i32 = 0): i32 {
    const fd = this.taken.firstMissing(lowest);
    if (fd >= descriptorLimit()) {
      reportDescriptorLimit();
      return -EMFILE;
    }
    return canAfford(OPEN_FILE_BYTES) && this.extendTo(fd) ? fd : -ENOMEM;
  }

  /**
   * Installs `file` at the lowest free descriptor, and returns that or an error. Takes over the
   * caller's reference to `file`, even on failure.
   */
  add(file: OpenFile, closesOnExec: bool, lowest: i32 = 0): i32 {
    const fd = this.reserve(lowest);
    if (fd >= 0) return this.put(fd, file, closesOnExec);
    file.release();
    return fd;
  }

  /** Like `add`, at a given descriptor. Closes what was there. */
  put(fd: i32, file: OpenFile, closesOnExec: bool): i32 {
    const isInRange = u32(fd) < u32(descriptorLimit());
    if (!isInRange || !this.extendTo(fd)) {
      file.release();
      return isInRange ? -ENOMEM : -EBADF;
    }
    this.close(fd);
    this.files[fd] = file;
    this.taken.add(fd);
    this.closesOnExec[fd] = closesOnExec;
    return fd;
  }

  close(fd: i32): i32 {
    const file = this.get(fd);
    if (!file) return -EBADF;
    announceClosing(file);
    this.files[fd] = null;
    this.taken.delete(fd);
    const tenures = this.tenures;
    if (tenures && tenures.has(fd)) {
      tenures.get(fd).isOver = true;
      tenures.delete(fd);
    }
    file.descriptorClosed(this, fd);
    file.release();
    return 0;
  }

  /** Returns the current tenure of `fd`, which must be open. */
  tenureOf(fd: i32): Tenure {
    if (!this.tenures) this.tenures = new Map<i32, Tenure>();
    if (!this.tenures!.has(fd)) this.tenures!.set(fd, new Tenure());
    return this.tenures!.get(fd);
  }

  closeForExec(): void {
    for (let fd = 0; fd < this.files.length; fd++) if (this.closesOnExec[fd]) this.close(fd);
  }

  isCloseOnExec(fd: i32): bool {
    return this.closesOnExec[fd];
  }

  setCloseOnExec(fd: i32, closes: bool): void {
    this.closesOnExec[fd] = closes;
  }

  private get bytes(): i32 {
    return TABLE_BYTES + this.files.length * ENTRY_BYTES;
  }

  private extendTo(fd: i32): bool {
    const added = fd + 1 - this.files.length;
    if (added > 0 && !charge(added * ENTRY_BYTES, true)) return false;
    while (this.files.length <= fd) {
      this.files.push(null);
      this.closesOnExec.push(false);
    }
    return true;
  }
}
