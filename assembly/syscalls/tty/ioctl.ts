import { EBADF } from "../../abi/errno";
import { O_NONBLOCK, O_PATH } from "../../abi/files";
import { FIOCLEX, FIONBIO, FIONCLEX, FIONREAD } from "../../abi/tty";
import { OpenFile } from "../../file/open-file";
import { currentFiles } from "../../file/table";
import { readU32, UserPointer, writeNumber } from "../../memory/user";

export function sys_ioctl(fd: i32, request: u32, argument: UserPointer): i32 {
  const files = currentFiles();
  const file = files.get(fd);
  if (!file || file.flags & O_PATH) return -EBADF;
  switch (request) {
    case FIONREAD:
      return reportAvailable(file, argument);
    case FIONBIO:
      return setNonBlocking(file, argument);
    case FIONCLEX:
    case FIOCLEX:
      files.setCloseOnExec(fd, request === FIOCLEX);
      return 0;
    default:
      return file.ioctl(request, argument);
  }
}

function reportAvailable(file: OpenFile, to: UserPointer): i32 {
  const count = file.available();
  return count < 0 ? count : writeNumber<i32>(to, count);
}

function setNonBlocking(file: OpenFile, from: UserPointer): i32 {
  const isOn = readU32(from);
  if (isOn < 0) return i32(isOn);
  file.setFlags(isOn ? file.flags | O_NONBLOCK : file.flags & ~O_NONBLOCK);
  return 0;
}
