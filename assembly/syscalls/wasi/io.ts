import { currentProcess } from "../../cpu/context";
import { EBADF, EINVAL } from "../../errno";
import { POLLOUT, SEEK_CUR } from "../../fd/flags";
import { fileAt, outcome, read, write } from "../../fd/io";
import { RegularFile } from "../../fs/regular-file";
import { transfer } from "../../memory/transfer";
import { UserPointer } from "../../memory/user";
import { answer, errnoOf } from "./result";

export function wasi_fd_read(fd: i32, iovecs: UserPointer, count: u32, done: UserPointer): i32 {
  const file = fileAt(fd);
  if (!file) return EBADF;
  return answer<u32>(done, transfer.start(iovecs, count) || read(file, transfer));
}

export function wasi_fd_write(fd: i32, iovecs: UserPointer, count: u32, done: UserPointer): i32 {
  const file = fileAt(fd);
  if (!file) return EBADF;
  return answer<u32>(done, transfer.start(iovecs, count) || write(file, transfer));
}

function transferAt(fd: i32, iovecs: UserPointer, count: u32, offset: i64, writes: bool): i32 {
  const file = fileAt(fd);
  if (!file || !(writes ? file.isWritable : file.isReadable)) return -EBADF;
  const error = offset < 0 ? -EINVAL : transfer.start(iovecs, count);
  if (error < 0) return error;
  return outcome(transfer, writes ? file.writeAt(transfer, offset) : file.readAt(transfer, offset));
}

export function wasi_fd_pread(
  fd: i32,
  iovecs: UserPointer,
  count: u32,
  offset: i64,
  done: UserPointer,
): i32 {
  return answer<u32>(done, transferAt(fd, iovecs, count, offset, false));
}

export function wasi_fd_pwrite(
  fd: i32,
  iovecs: UserPointer,
  count: u32,
  offset: i64,
  done: UserPointer,
): i32 {
  return answer<u32>(done, transferAt(fd, iovecs, count, offset, true));
}

export function wasi_fd_seek(fd: i32, offset: i64, whence: i32, position: UserPointer): i32 {
  const file = fileAt(fd);
  return file ? answer<i64>(position, file.seek(offset, whence)) : EBADF;
}

export function wasi_fd_tell(fd: i32, position: UserPointer): i32 {
  return wasi_fd_seek(fd, 0, SEEK_CUR, position);
}

export function wasi_fd_close(fd: i32): i32 {
  return errnoOf(currentProcess().files.close(fd));
}

export function wasi_fd_filestat_set_size(fd: i32, size: i64): i32 {
  const file = fileAt(fd);
  if (!file) return EBADF;
  if (!file.isWritable || !(file.inode instanceof RegularFile)) return EINVAL;
  return errnoOf((file.inode as RegularFile).truncate(size));
}

/** Files are in memory, so there is never anything to flush. */
export function wasi_fd_sync(fd: i32): i32 {
  const file = fileAt(fd);
  if (!file) return EBADF;
  return file.queueFor(POLLOUT) ? EINVAL : 0;
}

export function wasi_fd_datasync(fd: i32): i32 {
  return wasi_fd_sync(fd);
}
