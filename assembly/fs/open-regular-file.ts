import { EINVAL } from "../abi/errno";
import { O_APPEND, SEEK_CUR, SEEK_DATA, SEEK_END, SEEK_HOLE, SEEK_SET } from "../abi/files";
import { OpenFile } from "../file/open-file";
import { Transfer } from "../memory/transfer";
import { RegularFile } from "./regular-file";

export class OpenRegularFile extends OpenFile {
  /** Shared by all descriptors for this open file, in whatever process. */
  offset: i64 = 0;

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
