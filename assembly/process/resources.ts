// What a process holds of the file layers. The core can fork and release these without knowing more.

/** A table of file descriptors. file/table.ts has the one kind. */
export abstract class Descriptors {
  /** How many processes use it. Only rfork shares one. */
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
