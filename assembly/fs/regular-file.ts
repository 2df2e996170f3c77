import { chargeFuel } from "../cpu/context";
import { EFBIG, EINVAL, ENOSPC } from "../errno";
import { O_APPEND, SEEK_CUR, SEEK_END, SEEK_SET } from "../fd/flags";
import { Opened, OpenFile } from "../fd/open-file";
import { allocate, free } from "../memory/budget";
import { Transfer } from "../memory/transfer";
import { Inode } from "./inode";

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

  open(flags: i32): Opened {
    return new Opened(new OpenRegularFile(this, flags));
  }

  read(transfer: Transfer, offset: i64): i32 {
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
    if (transfer.remaining > 0) this.touch();
    for (let at = offset; transfer.remaining > 0; ) {
      if (at >= MAX_FILE_SIZE) return -EFBIG;
      if (!this.ensureBlock(u32(at >> BLOCK_BITS))) return -ENOSPC;
      const part = partAt(at, transfer.remaining);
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
    if (length > MAX_FILE_SIZE) return -EFBIG;
    if (length < this.length) this.cutContent(length);
    this.length = length;
    this.touch();
    return 0;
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
    if (whence !== SEEK_SET && whence !== SEEK_CUR && whence !== SEEK_END) return -EINVAL;
    const origin = whence === SEEK_SET ? 0 : whence === SEEK_CUR ? this.offset : this.file.size;
    if (origin + offset < 0) return -EINVAL;
    this.offset = origin + offset;
    return this.offset;
  }
}
