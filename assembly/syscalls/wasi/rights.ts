// WASI's rights. A descriptor has all the rights that suit its file and its access mode, until the
// program drops some. Access control is done by file modes, and not by these rights.
import { EBADF, ENOTCAPABLE } from "../../abi/errno";
import { S_IFDIR } from "../../abi/files";
import {
  RIGHTS_FD_ALLOCATE,
  RIGHTS_FD_FILESTAT_SET_SIZE,
  RIGHTS_FD_READ,
  RIGHTS_FD_SEEK,
  RIGHTS_FD_TELL,
  RIGHTS_FD_WRITE,
  RIGHTS_SOCK_ACCEPT,
} from "../../abi/wasi";
import { fileAt } from "../../file/io";
import { OpenFile } from "../../file/open-file";

const ALL_RIGHTS = (RIGHTS_SOCK_ACCEPT << 1) - 1;

const NOT_FOR_DIRECTORIES =
  RIGHTS_FD_READ |
  RIGHTS_FD_WRITE |
  RIGHTS_FD_SEEK |
  RIGHTS_FD_TELL |
  RIGHTS_FD_ALLOCATE |
  RIGHTS_FD_FILESTAT_SET_SIZE;

export function rightsOf(file: OpenFile): i32 {
  let lacking = file.droppedRights;
  if (file.inode.type === S_IFDIR) lacking |= NOT_FOR_DIRECTORIES;
  if (!file.isReadable) lacking |= RIGHTS_FD_READ;
  if (!file.isWritable) lacking |= RIGHTS_FD_WRITE;
  // To wasi-libc, a terminal is a character device that cannot seek.
  if (file.isTerminal()) lacking |= RIGHTS_FD_SEEK | RIGHTS_FD_TELL;
  return ALL_RIGHTS & ~lacking;
}

export function inheritedRightsOf(file: OpenFile): i32 {
  return ALL_RIGHTS & ~file.droppedInheritedRights;
}

/** The open file, unless there is none or it has dropped one of `rights`. */
export function fileWith(fd: i32, rights: i32): OpenFile | null {
  const file = fileAt(fd);
  return file && !(file.droppedRights & rights) ? file : null;
}

/** The errno for a descriptor that `fileWith` has refused. */
export function refusal(fd: i32): i32 {
  return fileAt(fd) ? ENOTCAPABLE : EBADF;
}
