// The calls that open files, and that work on names.
import {
  EACCES,
  EBADF,
  EINVAL,
  ENAMETOOLONG,
  ENOENT,
  ENOTDIR,
  EPERM,
  ERANGE,
} from "../../abi/errno";
import {
  AT_EMPTY_PATH,
  AT_FDCWD,
  AT_REMOVEDIR,
  AT_SYMLINK_FOLLOW,
  AT_SYMLINK_NOFOLLOW,
  PATH_MAX,
  S_IFBLK,
  S_IFCHR,
  S_IFDIR,
  S_IFIFO,
  S_IFMT,
  S_IFREG,
  S_IFSOCK,
  X_OK,
} from "../../abi/files";
import { currentProcess } from "../../cpu/context";
import { Inode } from "../../file/inode";
import { fileAt } from "../../file/io";
import { Directory } from "../../fs/directory";
import {
  addName,
  makeDirectory,
  makeHardLink,
  makeSymlink,
  modeForNewFile,
  removeDirectory,
  removeFile,
  rename,
} from "../../fs/names";
import { open } from "../../fs/open";
import { cwdOf, LastLink, Location, locate, locateWith } from "../../fs/path";
import { mayAccess } from "../../fs/permission";
import { RegularFile } from "../../fs/regular-file";
import { readSymlink } from "../../fs/symlink";
import { Pipe } from "../../ipc/pipe";
import { readString, UserPointer, writeString } from "../../memory/user";

function nameAt(directory: i32, path: UserPointer): Location {
  return locate(directory, readString(path), LastLink.Name);
}

export function sys_openat(directory: i32, path: UserPointer, flags: i32, mode: u32): i32 {
  return open(directory, readString(path), flags, mode);
}

export function sys_mkdirat(directory: i32, path: UserPointer, mode: u32): i32 {
  return makeDirectory(nameAt(directory, path), mode);
}

/** Creates a file, FIFO or socket name. Only the kernel may create devices. */
export function sys_mknodat(directory: i32, path: UserPointer, mode: u32, _device: u64): i32 {
  const type = mode & S_IFMT || S_IFREG;
  const masked = modeForNewFile(type, mode);
  if (type === S_IFREG) return addName(nameAt(directory, path), new RegularFile(masked));
  if (type === S_IFIFO) return addName(nameAt(directory, path), new Pipe(masked));
  if (type === S_IFSOCK) return addName(nameAt(directory, path), new Inode(masked));
  return type === S_IFCHR || type === S_IFBLK || type === S_IFDIR ? -EPERM : -EINVAL;
}

export function sys_symlinkat(target: UserPointer, directory: i32, path: UserPointer): i32 {
  return makeSymlink(readString(target), nameAt(directory, path));
}

export function sys_readlinkat(directory: i32, path: UserPointer, to: UserPointer, size: i32): i32 {
  if (size <= 0) return -EINVAL;
  const location = locate(directory, readString(path), LastLink.Stop);
  return location.inode ? readSymlink(location.inode!, to, size) : location.absence;
}

export function sys_linkat(
  directory: i32,
  path: UserPointer,
  newDirectory: i32,
  newPath: UserPointer,
  flags: i32,
): i32 {
  if (flags & ~(AT_SYMLINK_FOLLOW | AT_EMPTY_PATH)) return -EINVAL;
  const lookup = flags & AT_SYMLINK_FOLLOW ? flags : flags | AT_SYMLINK_NOFOLLOW;
  return makeHardLink(
    locateWith(directory, readString(path), lookup),
    nameAt(newDirectory, newPath),
  );
}

/** No flag is defined yet. */
export function sys_renameat2(
  directory: i32,
  path: UserPointer,
  newDirectory: i32,
  newPath: UserPointer,
  flags: i32,
): i32 {
  return flags ? -EINVAL : rename(nameAt(directory, path), nameAt(newDirectory, newPath));
}

export function sys_unlinkat(directory: i32, path: UserPointer, flags: i32): i32 {
  if (flags & ~AT_REMOVEDIR) return -EINVAL;
  const location = nameAt(directory, path);
  return flags ? removeDirectory(location) : removeFile(location);
}

function changeDirectory(inode: Inode): i32 {
  if (!(inode instanceof Directory)) return -ENOTDIR;
  if (!mayAccess(inode, X_OK)) return -EACCES;
  const process = currentProcess();
  const previous = process.cwd;
  process.cwd = (inode as Directory).hold();
  previous.release();
  return 0;
}

export function sys_chdir(path: UserPointer): i32 {
  const location = locate(AT_FDCWD, readString(path));
  return location.inode ? changeDirectory(location.inode!) : location.absence;
}

export function sys_fchdir(fd: i32): i32 {
  const file = fileAt(fd);
  return file ? changeDirectory(file.inode) : -EBADF;
}

/** Returns the length of the path with its NUL. */
export function sys_getcwd(buffer: UserPointer, size: u32): i32 {
  const cwd = cwdOf(currentProcess());
  if (cwd.links === 0) return -ENOENT;
  const path = cwd.path(PATH_MAX - 1);
  if (path === null) return -ENAMETOOLONG;
  if (u32(path.length) >= size) return -ERANGE;
  return writeString(buffer, `${path}\0`) || path.length + 1;
}
