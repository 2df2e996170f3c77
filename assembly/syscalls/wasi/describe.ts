// The WASI calls that describe descriptors and directories, and that change what they describe.
import { EBADF, EFAULT, ENAMETOOLONG, ENOTCAPABLE, ENOTDIR, ENOTSUP } from "../../abi/errno";
import {
  Dirent,
  FdStat,
  Prestat,
  RIGHTS_FD_FDSTAT_SET_FLAGS,
  RIGHTS_FD_FILESTAT_GET,
  RIGHTS_FD_FILESTAT_SET_TIMES,
  RIGHTS_FD_READDIR,
} from "../../abi/wasi";
import { fileAt } from "../../file/io";
import { Directory } from "../../fs/directory";
import { ensurePreopens, FIRST_PREOPEN, Preopen } from "../../fs/preopens";
import { storeString } from "../../lib/bytes";
import { blankStruct, copyOut, UserPointer, writeString, writeStruct } from "../../memory/user";
import {
  fileType,
  fromFdFlags,
  openFileType,
  setTimes,
  toFdFlags,
  writeFilestat,
} from "./filestat";
import { answer, errnoOf } from "./result";
import { fileWith, inheritedRightsOf, refusal, rightsOf } from "./rights";

enum PreopenType {
  Directory = 0,
  /** Not in WASI. A libc's scan for preopens skips an unknown type, but would stop at EBADF. */
  Inherited = 1,
}

export function wasi_fd_fdstat_get(fd: i32, to: UserPointer): i32 {
  const file = fileAt(fd);
  if (!file) return EBADF;
  const stat = blankStruct<FdStat>();
  stat.type = u8(openFileType(file));
  stat.flags = toFdFlags(file.flags);
  stat.rights = rightsOf(file);
  stat.inheritedRights = inheritedRightsOf(file);
  return errnoOf(writeStruct(to, stat));
}

export function wasi_fd_fdstat_set_flags(fd: i32, fdFlags: u32): i32 {
  const file = fileWith(fd, RIGHTS_FD_FDSTAT_SET_FLAGS);
  if (!file) return refusal(fd);
  const flags = fromFdFlags(fdFlags);
  if (flags >= 0) file.setFlags(flags);
  return errnoOf(flags);
}

/** Rights belong to the open file, so they cannot be dropped while another descriptor shares it. */
export function wasi_fd_fdstat_set_rights(fd: i32, rights: u64, inherited: u64): i32 {
  const file = fileAt(fd);
  if (!file) return EBADF;
  if (rights & ~u64(rightsOf(file)) || inherited & ~u64(inheritedRightsOf(file)))
    return ENOTCAPABLE;
  if (file.isShared) return ENOTSUP;
  file.droppedRights |= rightsOf(file) & ~i32(rights);
  file.droppedInheritedRights |= ~i32(inherited);
  return 0;
}

export function wasi_fd_filestat_get(fd: i32, to: UserPointer): i32 {
  const file = fileWith(fd, RIGHTS_FD_FILESTAT_GET);
  return file ? errnoOf(writeFilestat(to, file.inode, openFileType(file))) : refusal(fd);
}

export function wasi_fd_filestat_set_times(fd: i32, accessed: u64, modified: u64, which: u32): i32 {
  const file = fileWith(fd, RIGHTS_FD_FILESTAT_SET_TIMES);
  return file ? errnoOf(setTimes(file.inode, accessed, modified, which)) : refusal(fd);
}

/** Fills the buffer, cutting the last entry short if need be. */
export function wasi_fd_readdir(
  fd: i32,
  buffer: UserPointer,
  size: u32,
  cookie: i64,
  used: UserPointer,
): i32 {
  const file = fileWith(fd, RIGHTS_FD_READDIR);
  if (!file) return refusal(fd);
  if (!(file.inode instanceof Directory)) return ENOTDIR;
  if (!file.isReadable) return EBADF;
  const directory = file.inode as Directory;
  directory.markAccessed();
  const record = memory.data(offsetof<Dirent>() + 256, 8);
  const dirent = changetype<Dirent>(record);
  let filled: u32 = 0;
  for (let next = max(cookie, 0); filled < size; next = dirent.nextCookie) {
    const entry = directory.entryFrom(next);
    if (!entry) break;
    dirent.nextCookie = entry.cookie + 1;
    dirent.number = entry.inode.number;
    dirent.nameLength = entry.name.length;
    dirent.type = u8(fileType(entry.inode));
    storeString(record + offsetof<Dirent>(), entry.name);
    const part = min<u32>(offsetof<Dirent>() + entry.name.length, size - filled);
    if (copyOut(buffer + filled, record, part) < 0) return EFAULT;
    filled += part;
  }
  return answer<u32>(used, filled);
}

export function wasi_fd_prestat_get(fd: i32, to: UserPointer): i32 {
  const last = ensurePreopens();
  const file = fileAt(fd);
  if (!file) return EBADF;
  const stat = blankStruct<Prestat>();
  if (file instanceof Preopen) stat.nameLength = (file as Preopen).name.length;
  else if (fd >= FIRST_PREOPEN && fd < last) stat.type = u8(PreopenType.Inherited);
  else return EBADF;
  return errnoOf(writeStruct(to, stat));
}

export function wasi_fd_prestat_dir_name(fd: i32, to: UserPointer, size: u32): i32 {
  ensurePreopens();
  const file = fileAt(fd);
  if (!file || !(file instanceof Preopen)) return EBADF;
  const name = (file as Preopen).name;
  return u32(name.length) > size ? ENAMETOOLONG : errnoOf(writeString(to, name));
}
