import { EBADF, EINVAL, ENODEV, ESPIPE } from "../../abi/errno";
import { O_PATH, S_IFIFO, SEEK_CUR } from "../../abi/files";
import { POLLOUT } from "../../abi/poll";
import {
  ADVICE_NOREUSE,
  RIGHTS_FD_ADVISE,
  RIGHTS_FD_ALLOCATE,
  RIGHTS_FD_DATASYNC,
  RIGHTS_FD_FILESTAT_SET_SIZE,
  RIGHTS_FD_READ,
  RIGHTS_FD_SEEK,
  RIGHTS_FD_SYNC,
  RIGHTS_FD_TELL,
  RIGHTS_FD_WRITE,
} from "../../abi/wasi";
import { fileAt, outcome, read, write } from "../../file/io";
import { currentFiles } from "../../file/table";
import { RegularFile } from "../../fs/regular-file";
import { transfer } from "../../memory/transfer";
import { UserPointer } from "../../memory/user";
import { answer, errnoOf } from "./result";
import { fileWith, refusal } from "./rights";

export function wasi_fd_read(fd: i32, iovecs: UserPointer, count: u32, done: UserPointer): i32 {
  const file = fileWith(fd, RIGHTS_FD_READ);
  if (!file) return refusal(fd);
  return answer<u32>(done, transfer.start(iovecs, count) || read(file, transfer));
}

export function wasi_fd_write(fd: i32, iovecs: UserPointer, count: u32, done: UserPointer): i32 {
  const file = fileWith(fd, RIGHTS_FD_WRITE);
  if (!file) return refusal(fd);
  return answer<u32>(done, transfer.start(iovecs, count) || write(file, transfer));
}

function transferAt(fd: i32, iovecs: UserPointer, count: u32, offset: i64, writes: bool): i32 {
  const file = fileWith(fd, RIGHTS_FD_SEEK | (writes ? RIGHTS_FD_WRITE : RIGHTS_FD_READ));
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
  const file = fileWith(fd, offset === 0 && whence === SEEK_CUR ? RIGHTS_FD_TELL : RIGHTS_FD_SEEK);
  if (!file) return refusal(fd);
  return file.flags & O_PATH ? EBADF : answer<i64>(position, file.seek(offset, whence));
}

export function wasi_fd_tell(fd: i32, position: UserPointer): i32 {
  return wasi_fd_seek(fd, 0, SEEK_CUR, position);
}

export function wasi_fd_close(fd: i32): i32 {
  return errnoOf(currentFiles().close(fd));
}

/** Both descriptors must be open. */
export function wasi_fd_renumber(from: i32, to: i32): i32 {
  const files = currentFiles();
  const file = fileAt(from);
  if (!file || !fileAt(to)) return EBADF;
  if (from === to) return 0;
  file.retain();
  const fd = files.put(to, file, files.isCloseOnExec(from));
  return errnoOf(fd < 0 ? fd : files.close(from));
}

export function wasi_fd_filestat_set_size(fd: i32, size: i64): i32 {
  const file = fileWith(fd, RIGHTS_FD_FILESTAT_SET_SIZE);
  if (!file) return refusal(fd);
  if (!file.isWritable || !(file.inode instanceof RegularFile)) return EINVAL;
  return errnoOf((file.inode as RegularFile).truncate(size));
}

export function wasi_fd_allocate(fd: i32, offset: i64, length: i64): i32 {
  const file = fileWith(fd, RIGHTS_FD_ALLOCATE);
  if (!file) return refusal(fd);
  if (offset < 0 || length <= 0) return EINVAL;
  if (!file.isWritable) return EBADF;
  if (!(file.inode instanceof RegularFile)) return file.inode.type === S_IFIFO ? ESPIPE : ENODEV;
  return errnoOf((file.inode as RegularFile).reserve(offset, length));
}

// Files are in memory, so there is never anything to fetch ahead or to flush.

export function wasi_fd_advise(fd: i32, _offset: i64, length: i64, advice: u32): i32 {
  const file = fileWith(fd, RIGHTS_FD_ADVISE);
  if (!file) return refusal(fd);
  if (file.inode.type === S_IFIFO) return ESPIPE;
  return length < 0 || advice > ADVICE_NOREUSE ? EINVAL : 0;
}

function synchronize(fd: i32, right: i32): i32 {
  const file = fileWith(fd, right);
  if (!file) return refusal(fd);
  return file.queueFor(POLLOUT) ? EINVAL : 0;
}

export function wasi_fd_sync(fd: i32): i32 {
  return synchronize(fd, RIGHTS_FD_SYNC);
}

export function wasi_fd_datasync(fd: i32): i32 {
  return synchronize(fd, RIGHTS_FD_DATASYNC);
}
