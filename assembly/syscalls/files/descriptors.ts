import { EBADF, EFAULT, EINVAL } from "../../abi/errno";
import {
  F_DUPFD,
  F_DUPFD_CLOEXEC,
  F_GETFD,
  F_GETFL,
  F_GETLK,
  F_SETFD,
  F_SETFL,
  F_SETLK,
  F_SETLKW,
  FD_CLOEXEC,
  O_CLOEXEC,
  O_NONBLOCK,
  O_RDONLY,
  O_WRONLY,
  S_IFIFO,
} from "../../abi/files";
import { currentFiles } from "../../file/table";
import { Pipe, PipeEnd } from "../../ipc/pipe";
import { isUserRange, UserPointer, writeNumber } from "../../memory/user";
import { descriptorLimit } from "../../process/limits";
import { controlRecordLock } from "./locks";

export function sys_pipe2(fds: UserPointer, flags: i32): i32 {
  if (flags & ~(O_CLOEXEC | O_NONBLOCK)) return -EINVAL;
  if (!isUserRange(fds, 2 * sizeof<i32>())) return -EFAULT;
  const files = currentFiles();
  const pipe = new Pipe(S_IFIFO | 0o600);
  const closesOnExec = (flags & O_CLOEXEC) !== 0;
  const reader = files.add(new PipeEnd(pipe, O_RDONLY | (flags & O_NONBLOCK)), closesOnExec);
  if (reader < 0) return reader;
  const writer = files.add(new PipeEnd(pipe, O_WRONLY | (flags & O_NONBLOCK)), closesOnExec);
  if (writer < 0) {
    files.close(reader);
    return writer;
  }
  writeNumber<i32>(fds, reader);
  return writeNumber<i32>(fds + sizeof<i32>(), writer);
}

export function sys_dup3(from: i32, to: i32, flags: i32): i32 {
  if (from === to || flags & ~O_CLOEXEC) return -EINVAL;
  const files = currentFiles();
  const file = files.get(from);
  if (!file) return -EBADF;
  file.retain();
  return files.put(to, file, flags !== 0);
}

export function sys_fcntl(fd: i32, command: i32, argument: i32): i32 {
  const files = currentFiles();
  const file = files.get(fd);
  if (!file) return -EBADF;
  switch (command) {
    case F_DUPFD:
    case F_DUPFD_CLOEXEC:
      if (u32(argument) >= u32(descriptorLimit())) return -EINVAL;
      file.retain();
      return files.add(file, command === F_DUPFD_CLOEXEC, argument);
    case F_GETFD:
      return files.isCloseOnExec(fd) ? FD_CLOEXEC : 0;
    case F_SETFD:
      files.setCloseOnExec(fd, (argument & FD_CLOEXEC) !== 0);
      return 0;
    case F_GETFL:
      return file.flags;
    case F_SETFL:
      file.setFlags(argument);
      return 0;
    case F_GETLK:
    case F_SETLK:
    case F_SETLKW:
      return controlRecordLock(file, command, argument);
    default:
      return -EINVAL;
  }
}
