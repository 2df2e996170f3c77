import { chargeBytes, chargeFuel, currentProcess } from "../cpu/context";
import { EFBIG, EINVAL, ENOSPC, ENXIO } from "../errno";
import { O_APPEND, SEEK_CUR, SEEK_DATA, SEEK_END, SEEK_HOLE, SEEK_SET } from "../fd/flags";
import { Opened, OpenFile } from "../fd/open-file";
import { storeString } from "../lib/bytes";
import { allocate, budgetLimit, budgetUsed, free } from "../memory/budget";
import { Transfer } from "../memory/transfer";
import { RLIMIT_FSIZE, softLimit } from "../process/limits";
import { SIGXFSZ } from "../signal/numbers";
import { sendSignal } from "../signal/send";
import { Inode } from "./inode";
import { isPrivileged } from "./permission";

const BLOCK_BITS: i64 = 12;
export const BLOCK_SIZE: u32 = 1 << 12;
const MAX_FILE_SIZE: i64 = i64(1) << 43;
const zeroBlock = memory.data(1 << 12);

let lastStamp: f64 = 0;

/** Its content is kept in blocks. A block that was never written does not exist, and reads as 0. */
export class RegularFile extends Inode {
  /** Names this file with this content, for the host's cache of programs. */
  stamp: f64 = ++lastStamp;
  private length: i64 = 0;
  private readonly blocks: Map<u32, usize> = new Map<u32, usize>();

  get size(): i64 {
    return this.length;
  }

  get allocatedBytes(): i64 {
    return i64(this.blocks.size) * BLOCK_SIZE;
  }

  touch(): void {
    super.touch();
    this.stamp = ++lastStamp;
  }

  /** Gives a new file its content at boot: at most a block. */
  preset(text: string): void {
    assert(u32(text.length) <= BLOCK_SIZE && this.ensureBlock(0));
    storeString(this.bytesAt(0), text);
    this.length = text.length;
  }

  open(flags: i32): Opened {
    return new Opened(new OpenRegularFile(this, flags));
  }

  read(transfer: Transfer, offset: i64): i32 {
    this.markAccessed();
    for (let at = offset; at < this.length && transfer.remaining > 0; ) {
      const part = partAt(at, min(this.length - at, i64(transfer.remaining)));
      const error = transfer.toGuest(this.bytesAt(at), part);
      if (error < 0) return error;
      at += part;
    }
    return 0;
  }

  readInto(buffer: usize, offset: i64, length: u32): void {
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
    for (let at = offset; transfer.remaining > 0 && at < limit; ) {
      if (!this.ensureBlock(u32(at >> BLOCK_BITS))) return -ENOSPC;
      const part = partAt(at, min(limit - at, i64(transfer.remaining)));
      const error = transfer.fromGuest(this.bytesAt(at), part);
      if (error < 0) {
        // Whatever lies past the end must read as 0 later.
        this.cutContent(this.length);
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
    if (length < this.length) this.cutContent(length);
    this.length = length;
    this.markWritten();
    return 0;
  }

  /** Makes sure that no write in a range will be short of space. `length` is above 0. */
  reserve(offset: i64, length: i64): i32 {
    const end = u64(offset) + u64(length);
    if (end > u64(max(sizeLimit(), this.length))) return refuseSize(end);
    // Failing first keeps the count below bounded by the budget.
    if (length - this.allocatedBytes > budgetLimit() - budgetUsed()) return -ENOSPC;
    const first = u32(offset >> BLOCK_BITS);
    const last = u32((end - 1) >> BLOCK_BITS);
    let missing: i64 = 0;
    for (let index = first; index <= last; index++) if (!this.blocks.has(index)) missing++;
    chargeFuel(last - first);
    if (missing * BLOCK_SIZE > budgetLimit() - budgetUsed()) return -ENOSPC;
    for (let index = first; index <= last; index++) if (!this.ensureBlock(index)) return -ENOSPC;
    return i64(end) > this.length ? this.truncate(end) : 0;
  }

  /** The first offset from `offset` on that has data, or -ENXIO. */
  findData(offset: i64): i64 {
    if (u64(offset) >= u64(this.length)) return -ENXIO;
    if (this.blocks.has(u32(offset >> BLOCK_BITS))) return offset;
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
    let index = u32(offset >> BLOCK_BITS);
    for (; this.blocks.has(index); index++) chargeFuel(1);
    return min(max(offset, i64(index) << BLOCK_BITS), this.length);
  }

  private markWritten(): void {
    this.touch();
    if (!isPrivileged()) this.dropSetIdBits();
  }

  protected destroy(): void {
    this.cutContent(0);
  }

  private bytesAt(offset: i64): usize {
    const index = u32(offset >> BLOCK_BITS);
    return (this.blocks.has(index) ? this.blocks.get(index) : zeroBlock) + withinBlock(offset);
  }

  private ensureBlock(index: u32): bool {
    if (this.blocks.has(index)) return true;
    const block = allocate(BLOCK_SIZE);
    if (!block) return false;
    memory.fill(block, 0, BLOCK_SIZE);
    chargeBytes(BLOCK_SIZE);
    this.blocks.set(index, block);
    return true;
  }

  private cutContent(length: i64): void {
    const indexes = this.blocks.keys();
    chargeFuel(indexes.length);
    for (let i = 0; i < indexes.length; i++) {
      const start = i64(indexes[i]) << BLOCK_BITS;
      if (start >= length) {
        free(this.blocks.get(indexes[i]), BLOCK_SIZE);
        this.blocks.delete(indexes[i]);
      } else if (start + BLOCK_SIZE > length) {
        memory.fill(this.bytesAt(length), 0, BLOCK_SIZE - withinBlock(length));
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

function withinBlock(offset: i64): u32 {
  return u32(offset) & (BLOCK_SIZE - 1);
}

/** How much of `wanted` bytes at `offset` lies in one block. */
function partAt(offset: i64, wanted: i64): u32 {
  return u32(min(wanted, i64(BLOCK_SIZE - withinBlock(offset))));
}

class OpenRegularFile extends OpenFile {
  /** Shared by all descriptors for this open file, in whatever process. */
  private offset: i64 = 0;

  constructor(
    readonly file: RegularFile,
    flags: i32,
  ) {
    super(file, flags);
  }

  read(transfer: Transfer): i32 {
    const error = this.file.read(transfer, this.offset);
    this.offset += transfer.moved;
    return error;
  }

  write(transfer: Transfer): i32 {
    if (this.flags & O_APPEND && transfer.total > 0) this.offset = this.file.size;
    const error = this.file.write(transfer, this.offset);
    this.offset += transfer.moved;
    return error;
  }

  readAt(transfer: Transfer, offset: i64): i32 {
    return this.file.read(transfer, offset);
  }

  /** As on Linux, O_APPEND overrides the offset. */
  writeAt(transfer: Transfer, offset: i64): i32 {
    return this.file.write(transfer, this.flags & O_APPEND ? this.file.size : offset);
  }

  seek(offset: i64, whence: i32): i64 {
    const target = this.offsetFor(offset, whence);
    if (target >= 0) this.offset = target;
    return target;
  }

  available(): i32 {
    return i32(max(0, min(this.file.size - this.offset, i64(i32.MAX_VALUE))));
  }

  private offsetFor(offset: i64, whence: i32): i64 {
    if (whence === SEEK_DATA) return this.file.findData(offset);
    if (whence === SEEK_HOLE) return this.file.findHole(offset);
    if (whence !== SEEK_SET && whence !== SEEK_CUR && whence !== SEEK_END) return -EINVAL;
    const origin = whence === SEEK_SET ? 0 : whence === SEEK_CUR ? this.offset : this.file.size;
    return origin + offset < 0 ? -EINVAL : origin + offset;
  }
}
