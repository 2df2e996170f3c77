import { currentProcess } from "../../cpu/context";
import { EBADF, EINVAL, ENOENT, ENOTDIR, ERANGE } from "../../errno";
import { Directory } from "../../fs/directory";
import { makeDirectory, removeDirectory, removeFile } from "../../fs/names";
import { open } from "../../fs/open";
import {
  AT_EMPTY_PATH,
  AT_FDCWD,
  AT_REMOVEDIR,
  AT_SYMLINK_NOFOLLOW,
  locate,
  startingPoint,
} from "../../fs/path";
import { writeStat } from "../../fs/stat";
import { PATH_MAX, readString, UserPointer, writeString } from "../../memory/user";

export function sys_openat(directory: i32, path: UserPointer, flags: i32, mode: u32): i32 {
  return open(locate(directory, readString(path)), flags, mode);
}

export function sys_fstatat(directory: i32, path: UserPointer, stat: UserPointer, flags: i32): i32 {
  if (flags & ~(AT_EMPTY_PATH | AT_SYMLINK_NOFOLLOW)) return -EINVAL;
  const name = readString(path);
  if (flags & AT_EMPTY_PATH && !name.error && name.text.length === 0) {
    const inode = startingPoint(directory);
    return inode ? writeStat(stat, inode) : -EBADF;
  }
  const location = locate(directory, name);
  return location.inode ? writeStat(stat, location.inode!) : location.absence;
}

export function sys_mkdirat(directory: i32, path: UserPointer, mode: u32): i32 {
  return makeDirectory(locate(directory, readString(path)), mode);
}

export function sys_unlinkat(directory: i32, path: UserPointer, flags: i32): i32 {
  if (flags & ~AT_REMOVEDIR) return -EINVAL;
  const location = locate(directory, readString(path));
  return flags ? removeDirectory(location) : removeFile(location);
}

export function sys_chdir(path: UserPointer): i32 {
  const location = locate(AT_FDCWD, readString(path));
  const inode = location.inode;
  if (!inode) return location.absence;
  if (!(inode instanceof Directory)) return -ENOTDIR;
  const process = currentProcess();
  const previous = process.cwd;
  process.cwd = (inode as Directory).hold();
  previous.release();
  return 0;
}

/** Returns the length of the path with its NUL. */
export function sys_getcwd(buffer: UserPointer, size: u32): i32 {
  const cwd = currentProcess().cwd;
  if (cwd.links === 0) return -ENOENT;
  const path = `${cwd.path()}\0`;
  if (u32(path.length) > min(size, PATH_MAX)) return -ERANGE;
  const error = writeString(buffer, path);
  return error < 0 ? error : path.length;
}
