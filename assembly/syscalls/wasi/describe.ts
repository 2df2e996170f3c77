// The WASI calls that describe descriptors and directories.
import { EBADF, EFAULT, ENOTDIR } from "../../errno";
import { O_APPEND, O_NONBLOCK } from "../../fd/flags";
import { fileAt } from "../../fd/io";
import { Directory } from "../../fs/directory";
import { Inode, S_IFCHR, S_IFDIR, S_IFREG } from "../../fs/inode";
import { storeString } from "../../lib/bytes";
import { blankStruct, copyOut, UserPointer, writeStruct } from "../../memory/user";
import { answer, errnoOf } from "./result";

enum FileType {
  Unknown = 0,
  CharacterDevice = 2,
  Directory = 3,
  RegularFile = 4,
}

const FDFLAG_APPEND: u16 = 1;
const FDFLAG_NONBLOCK: u16 = 4;
const RIGHT_READ: u64 = 1 << 1;
const RIGHT_SEEK: u64 = 1 << 2;
const RIGHT_TELL: u64 = 1 << 5;
const RIGHT_WRITE: u64 = 1 << 6;
const ALL_RIGHTS: u64 = (1 << 30) - 1;

@unmanaged
class FdStat {
  type: u8;
  flags: u16;
  rights: u64;
  inheritedRights: u64;
}

@unmanaged
class Dirent {
  nextCookie: i64;
  number: u64;
  nameLength: u32;
  type: u32;
}

function fileType(inode: Inode): FileType {
  if (inode.type === S_IFREG) return FileType.RegularFile;
  if (inode.type === S_IFDIR) return FileType.Directory;
  return inode.type === S_IFCHR ? FileType.CharacterDevice : FileType.Unknown;
}

export function wasi_fd_fdstat_get(fd: i32, to: UserPointer): i32 {
  const file = fileAt(fd);
  if (!file) return EBADF;
  const stat = blankStruct<FdStat>();
  stat.type = u8(fileType(file.inode));
  if (file.flags & O_APPEND) stat.flags |= FDFLAG_APPEND;
  if (file.flags & O_NONBLOCK) stat.flags |= FDFLAG_NONBLOCK;
  stat.rights = ALL_RIGHTS;
  stat.inheritedRights = ALL_RIGHTS;
  if (!file.isReadable) stat.rights &= ~RIGHT_READ;
  if (!file.isWritable) stat.rights &= ~RIGHT_WRITE;
  // To wasi-libc, a terminal is a character device that cannot seek.
  if (file.isTerminal()) stat.rights &= ~(RIGHT_SEEK | RIGHT_TELL);
  return errnoOf(writeStruct(to, stat));
}

/** Fills the buffer, cutting the last entry short if need be. */
export function wasi_fd_readdir(
  fd: i32,
  buffer: UserPointer,
  size: u32,
  cookie: i64,
  used: UserPointer,
): i32 {
  const file = fileAt(fd);
  if (!file) return EBADF;
  if (!(file.inode instanceof Directory)) return ENOTDIR;
  const directory = file.inode as Directory;
  const record = memory.data(offsetof<Dirent>() + 256, 8);
  const dirent = changetype<Dirent>(record);
  let filled: u32 = 0;
  for (let next = max(cookie, 0); filled < size; next = dirent.nextCookie) {
    const entry = directory.entryFrom(next);
    if (!entry) break;
    dirent.nextCookie = entry.cookie + 1;
    dirent.number = entry.inode.number;
    dirent.nameLength = entry.name.length;
    dirent.type = fileType(entry.inode);
    storeString(record + offsetof<Dirent>(), entry.name);
    const part = min<u32>(offsetof<Dirent>() + entry.name.length, size - filled);
    if (copyOut(buffer + filled, record, part) < 0) return EFAULT;
    filled += part;
  }
  return answer<u32>(used, filled);
}

/** No directory is preopened. */
export function wasi_fd_prestat_get(_fd: i32, _prestat: UserPointer): i32 {
  return EBADF;
}
