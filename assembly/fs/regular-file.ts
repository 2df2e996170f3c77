import { EFBIG, EINVAL, ENOSPC, ENXIO } from "../abi/errno";
import { FILE_BLOCK_BYTES, MAX_FILE_SIZE } from "../abi/files";
import { RLIMIT_FSIZE } from "../abi/process";
import { SIGXFSZ } from "../abi/signals";
import { currentProcess } from "../cpu/context";
import { Inode } from "../file/inode";
import { Opened } from "../file/open-file";
import { chargeBytes, chargeFuel } from "../fuel";
import { storeString } from "../lib/bytes";
import { allocate } from "../memory/budget";
import { allocateStorage, freeStorage, hasStorageFor } from "../memory/storage";
import { Transfer } from "../memory/transfer";
import { softLimit } from "../process/limits";
import { sendSignal } from "../signal/send";
import { OpenRegularFile } from "./open-regular-file";
import { isPrivileged } from "./permission";
import { END_OF_PAGES, SharedFile } from "./shared-pages";

const BLOCK_BITS: i64 = ctz<i64>(FILE_BLOCK_BYTES);
const zeroBlock = memory.data(1 << 12);

let lastStamp: f64 = 0;

/**
 * A regular file, whose content is kept in blocks. A block that was never written is not allocated,
 * and reads as zeros. While the file is mapped, each block is a page. Mappings also share the bytes
 * past the end of the file, but those are not part of its content.
 */
export class RegularFile extends Inode {
  private contentStamp: f64 = ++lastStamp;
  protected length: i64 = 0;
  private readonly blocks: Map<u32, usize> = new Map<u32, usize>();
  private shared: SharedFile | null = null;
  /** No block in this range is freed while the file is mapped. */
  private firstPinned: u32 = END_OF_PAGES;
  private endOfPinned: u32 = 0;

  /** Identifies this version of this file's content, for the host's cache of programs. */
  get stamp(): f64 {
    this.collect(0, this.length);
    return this.contentStamp;
  }

  get size(): i64 {
    return this.length;
  }

  get allocatedBytes(): i64 {
    return i64(this.blocks.size) * FILE_BLOCK_BYTES;
  }

  touch(): void {
    super.touch();
    this.contentStamp = ++lastStamp;
  }

  /** Sets the content of a new file at boot. `text` must fit in one block. */
  preset(text: string): void {
    assert(u32(text.length) <= FILE_BLOCK_BYTES && this.ensureBlock(0));
    storeString(this.bytesAt(0), text);
    this.length = text.length;
  }

  open(flags: i32): Opened {
    return new Opened(new OpenRegularFile(this, flags));
  }

  read(transfer: Transfer, offset: i64): i32 {
    this.collect(offset, transfer.remaining);
    this.markAccessed();
    for (let at = offset; at < this.length && transfer.remaining > 0; ) {
      const part = partAt(at, min(this.length - at, i64(transfer.remaining)));
      const error = transfer.toGuest(this.bytesAt(at), part);
      if (error < 0) return error;
      at += part;
    }
    return 0;
  }

  /**
   * Copies the file into a new buffer, which the caller must free. Returns 0 if memory is short.
   */
  readWhole(): usize {
    const length = u32(min(this.length, i64(u32.MAX_VALUE)));
    const buffer = allocate(length);
    if (buffer) this.readInto(buffer, 0, length);
    return buffer;
  }

  readInto(buffer: usize, offset: i64, length: u32): void {
    this.collect(offset, length);
    for (let done: u32 = 0; done < length; ) {
      const part = partAt(offset + done, length - done);
      memory.copy(buffer + done, this.bytesAt(offset + done), part);
      done += part;
    }
  }

  write(transfer: Transfer, offset: i64): i32 {
    if (transfer.remaining === 0) return 0;
    const limit = sizeLimit();
    if (offset >= limit) return refuseSize(u64(offset) + 1);
    this.markWritten();
    const shared = this.shared;
    if (!shared) return this.store(transfer, offset, limit);

    if (offset > this.length) this.clearFrom(this.length);
    const first = pageOf(offset);
    const end = pageOf(offset + transfer.remaining - 1) + 1;
    shared.beginChange(first, end);
    const error = this.store(transfer, offset, limit);
    shared.endChange(first, end);
    return error;
  }

  private store(transfer: Transfer, offset: i64, limit: i64): i32 {
    for (let at = offset; transfer.remaining > 0 && at < limit; ) {
      if (!this.ensureBlock(pageOf(at))) return -ENOSPC;
      const part = partAt(at, min(limit - at, i64(transfer.remaining)));
      const error = transfer.fromGuest(this.bytesAt(at), part);
      if (error < 0) {
        // Clear any bytes past the end, because they must read as zeros if the file grows.
        if (!this.shared) this.cutContent(this.length);
        return error;
      }
      at += part;
      this.length = max(this.length, at);
    }
    return 0;
  }

  truncate(length: i64): i32 {
    if (length < 0) return -EINVAL;
    if (length > this.length && length > sizeLimit()) return refuseSize(length);
    if (length < this.length || (length > this.length && this.shared)) {
      this.clearFrom(min(length, this.length));
    }
    this.length = length;
    this.markWritten();
    return 0;
  }

  /**
   * Allocates the blocks of a range, so that no write there runs out of space. `length` must be
   * positive. Returns 0 or an error.
   */
  reserve(offset: i64, length: i64): i32 {
    const end = u64(offset) + u64(length);
    if (end > u64(max(sizeLimit(), this.length))) return refuseSize(end);
    // This quick check comes first so that the budget bounds the length of the loop below.
    if (!hasStorageFor(length - this.allocatedBytes)) return -ENOSPC;
    const first = pageOf(offset);
    const last = u32((end - 1) >> BLOCK_BITS);
    let missing: i64 = 0;
    for (let index = first; index <= last; index++) if (!this.blocks.has(index)) missing++;
    chargeFuel(last - first);
    if (!hasStorageFor(missing * FILE_BLOCK_BYTES)) return -ENOSPC;
    for (let index = first; index <= last; index++) {
      if (this.ensureBlock(index)) continue;
      // Free the blocks that were added past the end, because nothing else would.
      if (!this.shared) this.cutContent(this.length);
      return -ENOSPC;
    }
    return i64(end) > this.length ? this.truncate(end) : 0;
  }

  /** The first offset from `offset` on that has data, or -ENXIO. */
  findData(offset: i64): i64 {
    if (u64(offset) >= u64(this.length)) return -ENXIO;
    if (this.blocks.has(pageOf(offset))) return offset;
    const indexes = this.blocks.keys();
    chargeFuel(indexes.length);
    let nearest = this.length;
    for (let i = 0; i < indexes.length; i++) {
      const start = i64(indexes[i]) << BLOCK_BITS;
      if (start > offset) nearest = min(nearest, start);
    }
    return nearest < this.length ? nearest : -ENXIO;
  }

  /** The first offset from `offset` on that is in a hole, or -ENXIO. The end counts as one. */
  findHole(offset: i64): i64 {
    if (u64(offset) >= u64(this.length)) return -ENXIO;
    let index = pageOf(offset);
    for (; this.blocks.has(index); index++) chargeFuel(1);
    return min(max(offset, i64(index) << BLOCK_BITS), this.length);
  }

  /** The indexes of the blocks that exist, in no order. */
  blockIndexes(): u32[] {
    return this.blocks.keys();
  }

  startSharing(): SharedFile {
    if (!this.shared) this.shared = new SharedFile(this);
    return this.shared!;
  }

  stopSharing(): void {
    this.shared = null;
    this.firstPinned = END_OF_PAGES;
    this.endOfPinned = 0;
    this.cutContent(this.length);
  }

  /**
   * Allocates a range of blocks and keeps them while the file is mapped, so that a write through a
   * mapping never runs out of space. Returns false if there is no room.
   */
  pin(first: u32, end: u32): bool {
    chargeFuel(end - first);
    for (let index = first; index < end; index++) if (!this.ensureBlock(index)) return false;
    this.firstPinned = min(this.firstPinned, first);
    this.endOfPinned = max(this.endOfPinned, end);
    return true;
  }

  /**
   * Returns the address of a block. Write to it only if it is pinned: holes share one zero block.
   */
  blockAt(index: u32): usize {
    return this.blocks.has(index) ? this.blocks.get(index) : zeroBlock;
  }

  /** Hooks for a subclass that counts its mappings, as a System V segment does. */
  mappingAdded(): void {}

  mappingRemoved(): void {}

  /** Copies into the file what has been written to a range through shared mappings. */
  private collect(offset: i64, length: i64): void {
    const shared = this.shared;
    if (shared && offset < this.length) shared.collect(pageOf(offset), pageOf(offset + length) + 1);
  }

  private clearFrom(offset: i64): void {
    const shared = this.shared;
    if (shared) shared.beginChange(pageOf(offset), END_OF_PAGES);
    this.cutContent(offset);
    if (shared) shared.endChange(pageOf(offset), END_OF_PAGES);
  }

  private markWritten(): void {
    this.touch();
    if (!isPrivileged()) this.dropSetIdBits();
  }

  protected destroy(): void {
    this.cutContent(0);
  }

  private bytesAt(offset: i64): usize {
    return this.blockAt(pageOf(offset)) + withinBlock(offset);
  }

  private ensureBlock(index: u32): bool {
    if (this.blocks.has(index)) return true;
    const block = allocateStorage(FILE_BLOCK_BYTES);
    if (!block) return false;
    memory.fill(block, 0, FILE_BLOCK_BYTES);
    chargeBytes(FILE_BLOCK_BYTES);
    this.blocks.set(index, block);
    return true;
  }

  private cutContent(length: i64): void {
    const indexes = this.blocks.keys();
    chargeFuel(indexes.length);
    for (let i = 0; i < indexes.length; i++) {
      const start = i64(indexes[i]) << BLOCK_BITS;
      const isPinned = indexes[i] >= this.firstPinned && indexes[i] < this.endOfPinned;
      if (start >= length && !isPinned) {
        freeStorage(this.blocks.get(indexes[i]), FILE_BLOCK_BYTES);
        this.blocks.delete(indexes[i]);
      } else if (start + FILE_BLOCK_BYTES > length) {
        const from = max(start, length);
        chargeBytes(FILE_BLOCK_BYTES);
        memory.fill(this.bytesAt(from), 0, FILE_BLOCK_BYTES - withinBlock(from));
      }
    }
  }
}

/** How large the current process may make a file. */
function sizeLimit(): i64 {
  return i64(min(softLimit(RLIMIT_FSIZE), u64(MAX_FILE_SIZE)));
}

function refuseSize(size: u64): i32 {
  if (size > softLimit(RLIMIT_FSIZE)) sendSignal(currentProcess(), SIGXFSZ);
  return -EFBIG;
}

function pageOf(offset: i64): u32 {
  return u32(offset >> BLOCK_BITS);
}

function withinBlock(offset: i64): u32 {
  return u32(offset) & (FILE_BLOCK_BYTES - 1);
}

/** Returns how many of the `wanted` bytes at `offset` lie in the block that holds `offset`. */
function partAt(offset: i64, wanted: i64): u32 {
  return u32(min(wanted, i64(FILE_BLOCK_BYTES - withinBlock(offset))));
}
