// The file system, all in memory. From the bottom up:
//   regular-file.ts, directory.ts, symlink.ts, device.ts, descriptor-directory.ts
//                            the kinds of file, and their open forms (open-regular-file.ts)
//   shared-pages.ts, mappings.ts   files that are mapped into memory
//   permission.ts            who may use a file
//   path.ts                  from a path to a directory and a name in it
//   open.ts, names.ts, attributes.ts, stat.ts   what the system calls do
//   boot.ts, bin.ts, preopens.ts   what a machine, and what a stock WASI program, starts with
import { EISDIR } from "../abi/errno";
import { Inode, NAME_BYTES, refundName } from "../file/inode";
import { Opened, OpenFile } from "../file/open-file";
import { chargeFuel } from "../fuel";
import { chargeStorageAnyway } from "../memory/storage";
import { Transfer } from "../memory/transfer";

/** A cookie is a position in a directory listing. Cookies 0 and 1 are "." and "..". */
export const FIRST_COOKIE: i64 = 2;
const ANCESTOR_COST: u32 = 10;

export class DirectoryEntry {
  isRemoved: bool = false;

  constructor(
    readonly name: string,
    readonly inode: Inode,
    /** The entry's position. It never changes, so a listing survives additions and removals. */
    readonly cookie: i64,
  ) {}
}

export class Directory extends Inode {
  /** Null for the root, and once removed. */
  parent: Directory | null = null;
  /** This directory's name in `parent`. */
  name: string = "";
  private readonly byName: Map<string, DirectoryEntry> = new Map<string, DirectoryEntry>();
  /** The entries, sorted by cookie. Removed ones stay until they are over half of the array. */
  private listing: DirectoryEntry[] = [];
  private nextCookie: i64 = FIRST_COOKIE;
  private subdirectories: u32 = 0;

  get isEmpty(): bool {
    return this.byName.size === 0;
  }

  /** Whether the kernel generates the entries, as in /dev/fd, so none can be added or removed. */
  get isGenerated(): bool {
    return false;
  }

  get size(): i64 {
    return 4096;
  }

  /** The link count for stat. It includes "." and the ".." of each subdirectory. */
  get linkCount(): u32 {
    return this.links ? 2 + this.subdirectories : 0;
  }

  hold(): Directory {
    this.retain();
    return this;
  }

  open(flags: i32): Opened {
    return new Opened(new OpenDirectory(this, flags));
  }

  find(name: string): Inode | null {
    if (name === ".") return this;
    if (name === "..") return this.parent ? this.parent : this;
    return this.byName.has(name) ? this.byName.get(name).inode : null;
  }

  /** Adds an entry. The name must be unused, and the caller must have called `chargeName`. */
  add(name: string, inode: Inode): void {
    const entry = new DirectoryEntry(name, inode, this.nextCookie++);
    this.byName.set(name, entry);
    this.listing.push(entry);
    inode.links++;
    inode.markChanged();
    if (inode instanceof Directory) {
      (inode as Directory).parent = this;
      (inode as Directory).name = name;
      this.subdirectories++;
    }
    this.touch();
  }

  remove(name: string): void {
    const entry = this.byName.get(name);
    this.byName.delete(name);
    entry.isRemoved = true;
    if (this.listing.length > 2 * this.byName.size) {
      this.listing = this.listing.filter((other: DirectoryEntry) => !other.isRemoved);
    }
    if (entry.inode instanceof Directory) {
      (entry.inode as Directory).parent = null;
      (entry.inode as Directory).name = "";
      this.subdirectories--;
    }
    entry.inode.unlink();
    refundName();
    this.touch();
  }

  /** Moves an entry to the directory `to`, in which `newName` must be unused. */
  move(name: string, to: Directory, newName: string): void {
    const inode = this.byName.get(name).inode;
    inode.retain();
    this.remove(name);
    // `remove` has just refunded the old name, so the new one needs no check of the budget.
    chargeStorageAnyway(NAME_BYTES);
    to.add(newName, inode);
    inode.release();
  }

  /** Whether this directory is `ancestor`, or lies beneath it. */
  isWithin(ancestor: Inode): bool {
    if (!(ancestor instanceof Directory)) return false;
    for (let at: Directory | null = this; at; at = at.parent) {
      chargeFuel(ANCESTOR_COST);
      if (at === ancestor) return true;
    }
    return false;
  }

  /** The first entry whose cookie is at least `cookie`. */
  entryFrom(cookie: i64): DirectoryEntry | null {
    if (cookie < FIRST_COOKIE) {
      const name = cookie === 0 ? "." : "..";
      return new DirectoryEntry(name, this.find(name)!, cookie);
    }
    const listing = this.listing;
    let low = 0;
    for (let high = listing.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (listing[middle].cookie < cookie) low = middle + 1;
      else high = middle;
    }
    for (; low < listing.length && listing[low].isRemoved; low++) chargeFuel(1);
    return low < listing.length ? listing[low] : null;
  }

  /**
   * Returns the absolute path, or null if it is longer than `maxLength`. The directory must not
   * have been removed.
   */
  path(maxLength: i32): string | null {
    const names: string[] = [];
    let length = 0;
    for (let at: Directory = this; at.parent; at = at.parent!) {
      length += at.name.length + 1;
      if (length > maxLength) return null;
      chargeFuel(ANCESTOR_COST);
      names.push(at.name);
    }
    return `/${names.reverse().join("/")}`;
  }
}

export class OpenDirectory extends OpenFile {
  read(_transfer: Transfer): i32 {
    return -EISDIR;
  }

  readAt(_transfer: Transfer, _offset: i64): i32 {
    return -EISDIR;
  }

  /** A directory is read by cookies, and has no file offset. */
  seek(_offset: i64, _whence: i32): i64 {
    return -EISDIR;
  }
}
