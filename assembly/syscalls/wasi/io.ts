import { currentProcess } from "../../cpu/context";
import { EBADF, EINVAL, ENODEV, ESPIPE } from "../../errno";
import { O_PATH, POLLOUT, SEEK_CUR } from "../../fd/flags";
import { fileAt, outcome, read, write } from "../../fd/io";
import { S_IFIFO } from "../../fs/inode";
import { RegularFile } from "../../fs/regular-file";
import { transfer } from "../../memory/transfer";
import { UserPointer } from "../../memory/user";
import { answer, errnoOf } from "./result";
import { fileWith, Right, refusal } from "./rights";

const LAST_ADVICE: u32 = 5;

export function wasi_fd_read(fd: i32, iovecs: UserPointer, count: u32, done: UserPointer): i32 {
  const file = fileWith(fd, Right.Read);
  if (!file) return refusal(fd);
  return answer<u32>(done, transfer.start(iovecs, count) || read(file, transfer));
}

export function wasi_fd_write(fd: i32, iovecs: UserPointer, count: u32, done: UserPointer): i32 {
  const file = fileWith(fd, Right.Write);
  if (!file) return refusal(fd);
  return answer<u32>(done, transfer.start(iovecs, count) || write(file, transfer));
}

function transferAt(fd: i32, iovecs: UserPointer, count: u32, offset: i64, writes: bool): i32 {
  const file = fileWith(fd, Right.Seek | (writes ? Right.Write : Right.Read));
  if (!file) return -refusal(fd);
  if (!(writes ? file.isWritable : file.isReadable)) return -EBADF;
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
  const file = fileWith(fd, offset === 0 && whence === SEEK_CUR ? Right.Tell : Right.Seek);
  if (!file) return refusal(fd);
  return file.flags & O_PATH ? EBADF : answer<i64>(position, file.seek(offset, whence));
}

export function wasi_fd_tell(fd: i32, position: UserPointer): i32 {
  return wasi_fd_seek(fd, 0, SEEK_CUR, position);
}

export function wasi_fd_close(fd: i32): i32 {
  return errnoOf(currentProcess().files.close(fd));
}

/** Both descriptors must be open. */
export function wasi_fd_renumber(from: i32, to: i32): i32 {
  const files = currentProcess().files;
  const file = fileAt(from);
  if (!file || !fileAt(to)) return EBADF;
  if (from === to) return 0;
  file.retain();
  const fd = files.put(to, file, files.isCloseOnExec(from));
  return errnoOf(fd < 0 ? fd : files.close(from));
}

export function wasi_fd_filestat_set_size(fd: i32, size: i64): i32 {
  const file = fileWith(fd, Right.SetSize);
  if (!file) return refusal(fd);
  if (!file.isWritable || !(file.inode instanceof RegularFile)) return EINVAL;
  return errnoOf((file.inode as RegularFile).truncate(size));
}

export function wasi_fd_allocate(fd: i32, offset: i64, length: i64): i32 {
  const file = fileWith(fd, Right.Allocate);
  if (!file) return refusal(fd);
  if (offset < 0 || length <= 0) return EINVAL;
  if (!file.isWritable) return EBADF;
  if (!(file.inode instanceof RegularFile)) return file.inode.type === S_IFIFO ? ESPIPE : ENODEV;
  return errnoOf((file.inode as RegularFile).reserve(offset, length));
}

// Files are in memory, so there is never anything to fetch ahead or to flush.

export function wasi_fd_advise(fd: i32, _offset: i64, length: i64, advice: u32): i32 {
  const file = fileWith(fd, Right.Advise);
  if (!file) return refusal(fd);
  if (file.inode.type === S_IFIFO) return ESPIPE;
  return length < 0 || advice > LAST_ADVICE ? EINVAL : 0;
}

function synchronize(fd: i32, right: Right): i32 {
  const file = fileWith(fd, right);
  if (!file) return refusal(fd);
  return file.queueFor(POLLOUT) ? EINVAL : 0;
}

export function wasi_fd_sync(fd: i32): i32 {
  return synchronize(fd, Right.Sync);
}

export function wasi_fd_datasync(fd: i32): i32 {
  return synchronize(fd, Right.Datasync);
}
