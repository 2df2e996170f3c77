import { EISDIR } from "../errno";
import { Opened, OpenFile } from "../fd/open-file";
import { Transfer } from "../memory/transfer";
import { Inode, refundName } from "./inode";

/** Cookies 0 and 1 stand for "." and "..". */
const FIRST_COOKIE: i64 = 2;

export class DirectoryEntry {
  isRemoved: bool = false;

  constructor(
    readonly name: string,
    readonly inode: Inode,
    /** Its place in a listing. It never changes, so a listing can go on while entries come and go. */
    readonly cookie: i64,
  ) {}
}

export class Directory extends Inode {
  /** Null for the root, and once removed. */
  parent: Directory | null = null;
  /** Its name in `parent`. */
  name: string = "";
  private readonly byName: Map<string, DirectoryEntry> = new Map<string, DirectoryEntry>();
  /** By cookie. Removed entries stay until they are half of it. */
  private listing: DirectoryEntry[] = [];
  private nextCookie: i64 = FIRST_COOKIE;
  private subdirectories: u32 = 0;

  get isEmpty(): bool {
    return this.byName.size === 0;
  }

  get size(): i64 {
    return 4096;
  }

  /** Its own ".", and the ".." of each subdirectory, count as links too. */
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

  /** The name must be free, and paid for with `chargeName`. */
  add(name: string, inode: Inode): void {
    const entry = new DirectoryEntry(name, inode, this.nextCookie++);
    this.byName.set(name, entry);
    this.listing.push(entry);
    inode.links++;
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
      this.subdirectories--;
    }
    entry.inode.unlink();
    refundName();
    this.touch();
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
    while (low < listing.length && listing[low].isRemoved) low++;
    return low < listing.length ? listing[low] : null;
  }

  /** From the root. The directory must not be removed. */
  path(): string {
    const names: string[] = [];
    for (let at: Directory = this; at.parent; at = at.parent!) names.push(at.name);
    return `/${names.reverse().join("/")}`;
  }
}

class OpenDirectory extends OpenFile {
  read(_transfer: Transfer): i32 {
    return -EISDIR;
  }

  readAt(_transfer: Transfer, _offset: i64): i32 {
    return -EISDIR;
  }
}
