// Shared memory without page tables. Every mapping is a copy of part of a file, in the memory of
// its process. Only one process runs at a time, so only the copies in the running process need to
// be up to date:
//   shared-pages.ts  keeps a file and its copies alike
//   mappings.ts      the mappings of one address space, by address
//
// Of the spaces that map a file, the one that ran last is its holder. The holder's copies were equal
// to the file once, so wherever they differ now, the holder has written. All other copies may be
// stale, and are renewed when their space is about to run.

import { FILE_BLOCK_BYTES } from "../abi/files";
import { chargeBytes, chargeFuel } from "../fuel";
import { copyFromSpace, copyToSpace } from "../host";
import { AddressSpace } from "../memory/space";
import { RegularFile } from "./regular-file";

/** A page number beyond the end of every file. */
export const END_OF_PAGES = u32.MAX_VALUE;
const NEVER_COPIED: i64 = -1;

const copyOfPage = memory.data(4096, 8);
const pageBefore = memory.data(4096, 8);

/** Pages of a file, from `first` up to but not including `end`, at an address. */
export class Mapping {
  constructor(
    readonly attachment: Attachment,
    readonly address: u32,
    readonly first: u32,
    public end: u32,
    public isWritable: bool,
    /** Whether mprotect may make it writable. */
    readonly mayWrite: bool,
  ) {}

  get size(): u32 {
    return (this.end - this.first) * FILE_BLOCK_BYTES;
  }

  get endAddress(): u32 {
    return this.address + this.size;
  }

  covers(page: u32): bool {
    return page >= this.first && page < this.end;
  }

  pageAt(address: u32): u32 {
    return this.first + (address - this.address) / FILE_BLOCK_BYTES;
  }

  readPage(page: u32, to: usize): void {
    chargeBytes(FILE_BLOCK_BYTES);
    copyFromSpace(this.attachment.space.id, this.offsetOf(page), to, FILE_BLOCK_BYTES);
  }

  /** Copies the file's pages from `first` up to `end` into this mapping, where it covers them. */
  renew(first: u32 = 0, end: u32 = END_OF_PAGES): void {
    const file = this.attachment.shared.file;
    for (let page = max(first, this.first); page < min(end, this.end); page++) {
      chargeBytes(FILE_BLOCK_BYTES);
      copyToSpace(
        this.attachment.space.id,
        this.offsetOf(page),
        file.blockAt(page),
        FILE_BLOCK_BYTES,
      );
    }
  }

  private offsetOf(page: u32): u32 {
    return this.address + (page - this.first) * FILE_BLOCK_BYTES - this.attachment.space.base;
  }
}

/** All the mappings that one space has of one file. */
export class Attachment {
  readonly mappings: Mapping[] = [];
  /** The file's version when this attachment was last the holder. */
  version: i64 = NEVER_COPIED;
  /** Whether some page is mapped twice. */
  hasAliases: bool = false;

  constructor(
    readonly space: AddressSpace,
    readonly shared: SharedFile,
  ) {}

  renew(first: u32, end: u32): void {
    chargeFuel(this.mappings.length);
    for (let i = 0; i < this.mappings.length; i++) this.mappings[i].renew(first, end);
  }

  findAliases(): void {
    chargeFuel(this.mappings.length * this.mappings.length);
    const mappings = this.mappings.sort((a: Mapping, b: Mapping): i32 => a.first - b.first);
    this.hasAliases = false;
    for (let i = 1; i < mappings.length; i++) {
      if (mappings[i].first < mappings[i - 1].end) this.hasAliases = true;
    }
  }
}

const freeIds: u32[] = [];
let idCount: u32 = 0;

/** The state that keeps a file and its mappings consistent. It exists while the file is mapped. */
export class SharedFile {
  /** Ids are reused to keep them small, because the id is part of a futex key. */
  readonly id: u32 = freeIds.length > 0 ? freeIds.pop() : idCount++;
  private holder: Attachment | null = null;
  private attachments: i32 = 0;
  private version: i64 = 0;
  private isChanging: bool = false;

  constructor(readonly file: RegularFile) {
    file.retain();
  }

  attach(space: AddressSpace): Attachment {
    this.attachments++;
    return new Attachment(space, this);
  }

  detach(attachment: Attachment): void {
    if (this.holder === attachment) this.holder = null;
    if (--this.attachments > 0) return;
    freeIds.push(this.id);
    this.file.stopSharing();
    this.file.release();
  }

  /**
   * Makes `attachment` the holder before its space runs. Collects the previous holder's writes, and
   * refreshes the new holder's copies if they are stale.
   */
  handTo(attachment: Attachment): void {
    const previous = this.holder;
    if (previous === attachment) {
      if (attachment.hasAliases) this.collect();
      return;
    }
    this.collect();
    if (previous) previous.version = this.version;
    this.holder = attachment;
    if (attachment.version !== this.version) attachment.renew(0, END_OF_PAGES);
  }

  /** Copies what the holder has written in these pages into the file. */
  collect(first: u32 = 0, end: u32 = END_OF_PAGES): void {
    const holder = this.holder;
    if (!holder || this.isChanging) return;
    const version = this.version;
    chargeFuel(holder.mappings.length);
    for (let i = 0; i < holder.mappings.length; i++) {
      const mapping = holder.mappings[i];
      if (!mapping.isWritable) continue;
      for (let page = max(first, mapping.first); page < min(end, mapping.end); page++) {
        mapping.readPage(page, copyOfPage);
        const block = this.file.blockAt(page);
        if (arePagesEqual(copyOfPage, block)) continue;
        if (holder.hasAliases) mergeAliases(holder, page, block);
        else memory.copy(block, copyOfPage, FILE_BLOCK_BYTES);
        this.version++;
      }
    }
    if (this.version !== version) this.file.touch();
  }

  /** Collects the writes of a space that is about to detach from the file. */
  collectFrom(attachment: Attachment): void {
    if (this.holder === attachment) this.collect();
  }

  /** `beginChange` and `endChange` must surround any change that is not made through a mapping. */
  beginChange(first: u32, end: u32): void {
    this.collect(first, end);
    this.isChanging = true;
  }

  endChange(first: u32, end: u32): void {
    this.isChanging = false;
    this.version++;
    const holder = this.holder;
    if (holder) holder.renew(first, end);
  }
}

function arePagesEqual(a: usize, b: usize): bool {
  for (let at: usize = 0; at < FILE_BLOCK_BYTES; at += 4 * sizeof<u64>()) {
    const low = differenceAt(a + at, b + at) | differenceAt(a + at + 8, b + at + 8);
    const high = differenceAt(a + at + 16, b + at + 16) | differenceAt(a + at + 24, b + at + 24);
    if (low | high) return false;
  }
  return true;
}

function differenceAt(a: usize, b: usize): u64 {
  return load<u64>(a) ^ load<u64>(b);
}

/** Merges the changes from all of the holder's mappings of one page, and refreshes them all. */
function mergeAliases(holder: Attachment, page: u32, block: usize): void {
  memory.copy(pageBefore, block, FILE_BLOCK_BYTES);
  for (let i = 0; i < holder.mappings.length; i++) {
    const mapping = holder.mappings[i];
    if (!mapping.isWritable || !mapping.covers(page)) continue;
    mapping.readPage(page, copyOfPage);
    chargeFuel(FILE_BLOCK_BYTES);
    for (let at: usize = 0; at < FILE_BLOCK_BYTES; at++) {
      const byte = load<u8>(copyOfPage + at);
      if (byte !== load<u8>(pageBefore + at)) store<u8>(block + at, byte);
    }
  }
  holder.renew(page, page + 1);
}
