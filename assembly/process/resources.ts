// Abstract types for the files that a process holds. They let the core fork and release files
// without importing the file layers above it.

/** A table of file descriptors. `FdTable` in file/table.ts is the only implementation. */
export abstract class Descriptors {
  /** How many processes use this table. Only rfork makes processes share one. */
  protected users: i32 = 1;

  get isShared(): bool {
    return this.users > 1;
  }

  share(): Descriptors {
    this.users++;
    return this;
  }

  /** A table whose descriptors refer to the same open files, or null if memory is short. */
  abstract fork(): Descriptors | null;
  /** A table with no descriptor, or null if memory is short. */
  abstract emptyTable(): Descriptors | null;
  /** When its last user releases it, all its descriptors are closed. */
  abstract release(): void;
}

/** What a descriptor refers to: an `OpenFile` of file/open-file.ts. */
export abstract class Description {}

/** An `Inode` of file/inode.ts. It stays in existence, even without a name, from `retain` to `release`. */
export abstract class HeldFile {
  abstract retain(): void;
  abstract release(): void;
}
