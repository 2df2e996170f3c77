// The WASI calls that take a path, which is always relative to a descriptor.
import { EFAULT, EINVAL, ENOTCAPABLE, ENOTDIR, EPERM } from "../../abi/errno";
import {
  O_CREAT,
  O_DIRECTORY,
  O_EXCL,
  O_NOCTTY,
  O_NOFOLLOW,
  O_RDONLY,
  O_RDWR,
  O_TRUNC,
  O_WRONLY,
} from "../../abi/files";
import {
  LOOKUPFLAGS_SYMLINK_FOLLOW,
  RIGHTS_FD_READ,
  RIGHTS_FD_WRITE,
  RIGHTS_PATH_CREATE_DIRECTORY,
  RIGHTS_PATH_CREATE_FILE,
  RIGHTS_PATH_FILESTAT_GET,
  RIGHTS_PATH_FILESTAT_SET_SIZE,
  RIGHTS_PATH_FILESTAT_SET_TIMES,
  RIGHTS_PATH_LINK_SOURCE,
  RIGHTS_PATH_LINK_TARGET,
  RIGHTS_PATH_OPEN,
  RIGHTS_PATH_READLINK,
  RIGHTS_PATH_REMOVE_DIRECTORY,
  RIGHTS_PATH_RENAME_SOURCE,
  RIGHTS_PATH_RENAME_TARGET,
  RIGHTS_PATH_SYMLINK,
  RIGHTS_PATH_UNLINK_FILE,
} from "../../abi/wasi";
import { fileAt } from "../../file/io";
import {
  makeDirectory,
  makeHardLink,
  makeSymlink,
  removeDirectory,
  removeFile,
  rename,
} from "../../fs/names";
import { open } from "../../fs/open";
import { LastLink, Location, locate } from "../../fs/path";
import { ensurePreopens, Preopen } from "../../fs/preopens";
import { readSymlink } from "../../fs/symlink";
import { isUserRange, readSizedString, UserPointer, UserString } from "../../memory/user";
import { fileType, fromFdFlags, setTimes, translateFlags, writeFilestat } from "./filestat";
import { answer, errnoOf } from "./result";
import { fileWith, refusal } from "./rights";

/** Open's flag for each bit of WASI's `oflags`, from the lowest. */
const OPEN_FLAGS: StaticArray<i32> = [O_CREAT, O_DIRECTORY, O_EXCL, O_TRUNC];
// WASI calls take no mode, so new files get these, less the umask.
const FILE_MODE: u32 = 0o666;
const DIRECTORY_MODE: u32 = 0o777;

function badPath(error: i32): UserString {
  return new UserString("", error);
}

function readText(from: UserPointer, length: u32): UserString {
  const path = readSizedString(from, length);
  return path.text.includes("\0") ? badPath(-EINVAL) : path;
}

/**
 * Reads a path, which WASI requires to stay beneath its directory. A preopen is exempt, or "../x"
 * could never be opened. That is safe because the machine, and not WASI, confines the process.
 */
function readPath(directory: i32, rights: i32, from: UserPointer, length: u32): UserString {
  // A program without a libc may just assume that descriptor 3 is a directory.
  ensurePreopens();
  const file = fileWith(directory, rights);
  if (!file) return badPath(-refusal(directory));
  const path = readText(from, length);
  const escapes = path.text.startsWith("/") || (!(file instanceof Preopen) && climbsOut(path.text));
  return escapes ? badPath(-ENOTCAPABLE) : path;
}

function climbsOut(path: string): bool {
  const names = path.split("/");
  let depth = 0;
  for (let i = 0; i < names.length && depth >= 0; i++) {
    if (names[i] === "..") depth--;
    else if (names[i] !== "" && names[i] !== ".") depth++;
  }
  return depth < 0;
}

function nameAt(directory: i32, right: i32, path: UserPointer, length: u32): Location {
  return locate(directory, readPath(directory, right, path, length), LastLink.Name);
}

function fileNamed(
  directory: i32,
  right: i32,
  lookup: u32,
  path: UserPointer,
  length: u32,
): Location {
  if (lookup & ~LOOKUPFLAGS_SYMLINK_FOLLOW) return new Location().fail(-EINVAL);
  const last = lookup ? LastLink.Follow : LastLink.Stop;
  return locate(directory, readPath(directory, right, path, length), last);
}

function accessMode(rights: i32): i32 {
  if (!(rights & RIGHTS_FD_WRITE)) return O_RDONLY;
  return rights & RIGHTS_FD_READ ? O_RDWR : O_WRONLY;
}

export function wasi_path_open(
  directory: i32,
  lookup: u32,
  path: UserPointer,
  length: u32,
  openFlags: u32,
  rights: u64,
  inheritedRights: u64,
  fdFlags: u32,
  opened: UserPointer,
): i32 {
  let flags = translateFlags(openFlags, OPEN_FLAGS) | fromFdFlags(fdFlags);
  if (flags < 0 || lookup & ~LOOKUPFLAGS_SYMLINK_FOLLOW) return EINVAL;
  if (!isUserRange(opened, sizeof<u32>())) return EFAULT;
  flags |= accessMode(i32(rights)) | O_NOCTTY | (lookup ? 0 : O_NOFOLLOW);

  let needed = RIGHTS_PATH_OPEN;
  if (flags & O_CREAT) needed |= RIGHTS_PATH_CREATE_FILE;
  if (flags & O_TRUNC) needed |= RIGHTS_PATH_FILESTAT_SET_SIZE;
  const text = readPath(directory, needed, path, length);
  const parent = fileAt(directory);
  const dropped = parent ? parent.droppedInheritedRights : 0;
  const fd = open(directory, text, flags, FILE_MODE);
  const file = fileAt(fd);
  if (file && !file.isShared) {
    file.droppedRights = dropped | ~i32(rights);
    file.droppedInheritedRights = dropped | ~i32(inheritedRights);
  }
  return answer<u32>(opened, fd);
}

export function wasi_path_filestat_get(
  directory: i32,
  lookup: u32,
  path: UserPointer,
  length: u32,
  stat: UserPointer,
): i32 {
  const location = fileNamed(directory, RIGHTS_PATH_FILESTAT_GET, lookup, path, length);
  const inode = location.inode;
  return errnoOf(inode ? writeFilestat(stat, inode, fileType(inode)) : location.absence);
}

export function wasi_path_filestat_set_times(
  directory: i32,
  lookup: u32,
  path: UserPointer,
  length: u32,
  accessed: u64,
  modified: u64,
  which: u32,
): i32 {
  const location = fileNamed(directory, RIGHTS_PATH_FILESTAT_SET_TIMES, lookup, path, length);
  const inode = location.inode;
  return errnoOf(inode ? setTimes(inode, accessed, modified, which) : location.absence);
}

export function wasi_path_create_directory(directory: i32, path: UserPointer, length: u32): i32 {
  return errnoOf(
    makeDirectory(nameAt(directory, RIGHTS_PATH_CREATE_DIRECTORY, path, length), DIRECTORY_MODE),
  );
}

export function wasi_path_remove_directory(directory: i32, path: UserPointer, length: u32): i32 {
  return errnoOf(removeDirectory(nameAt(directory, RIGHTS_PATH_REMOVE_DIRECTORY, path, length)));
}

export function wasi_path_unlink_file(directory: i32, path: UserPointer, length: u32): i32 {
  return errnoOf(removeFile(nameAt(directory, RIGHTS_PATH_UNLINK_FILE, path, length)));
}

export function wasi_path_link(
  directory: i32,
  lookup: u32,
  path: UserPointer,
  length: u32,
  newDirectory: i32,
  newPath: UserPointer,
  newLength: u32,
): i32 {
  const existing = fileNamed(directory, RIGHTS_PATH_LINK_SOURCE, lookup, path, length);
  return errnoOf(
    makeHardLink(existing, nameAt(newDirectory, RIGHTS_PATH_LINK_TARGET, newPath, newLength)),
  );
}

export function wasi_path_rename(
  directory: i32,
  path: UserPointer,
  length: u32,
  newDirectory: i32,
  newPath: UserPointer,
  newLength: u32,
): i32 {
  const from = nameAt(directory, RIGHTS_PATH_RENAME_SOURCE, path, length);
  return errnoOf(rename(from, nameAt(newDirectory, RIGHTS_PATH_RENAME_TARGET, newPath, newLength)));
}

/** Unlike Linux, WASI forbids an absolute target, and has ENOTDIR for a name like "file/". */
export function wasi_path_symlink(
  target: UserPointer,
  targetLength: u32,
  directory: i32,
  path: UserPointer,
  length: u32,
): i32 {
  const text = readText(target, targetLength);
  if (text.text.startsWith("/")) return EPERM;
  const location = nameAt(directory, RIGHTS_PATH_SYMLINK, path, length);
  return location.isMisnamed ? ENOTDIR : errnoOf(makeSymlink(text, location));
}

export function wasi_path_readlink(
  directory: i32,
  path: UserPointer,
  length: u32,
  buffer: UserPointer,
  size: u32,
  used: UserPointer,
): i32 {
  const location = fileNamed(directory, RIGHTS_PATH_READLINK, 0, path, length);
  const inode = location.inode;
  return answer<u32>(used, inode ? readSymlink(inode, buffer, size) : location.absence);
}
