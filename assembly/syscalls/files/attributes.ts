// The calls that read and change a file's metadata. With AT_EMPTY_PATH and an empty path, each
// works on a descriptor.
import { EACCES, EFAULT, EINVAL } from "../../abi/errno";
import {
  AT_EACCESS,
  AT_EMPTY_PATH,
  AT_SYMLINK_NOFOLLOW,
  MAX_FILE_SECONDS,
  R_OK,
  UTIME_NOW,
  UTIME_OMIT,
  W_OK,
  X_OK,
} from "../../abi/files";
import { Timespec } from "../../abi/time";
import { currentProcess } from "../../cpu/context";
import { changeMode, changeOwner, changeTimes, TIME_NOW, TIME_OMIT } from "../../fs/attributes";
import { Location, locateWith } from "../../fs/path";
import { mayAccess } from "../../fs/permission";
import { writeFileSystemStat, writeStat } from "../../fs/stat";
import { readString, readStruct, UserPointer } from "../../memory/user";
import { SECOND } from "../../time/timespec";

const UMASK_BITS: u32 = 0o777;

function fileNamed(directory: i32, path: UserPointer, flags: i32): Location {
  if (flags & ~(AT_EMPTY_PATH | AT_SYMLINK_NOFOLLOW)) return new Location().fail(-EINVAL);
  return locateWith(directory, readString(path), flags);
}

export function sys_fstatat(directory: i32, path: UserPointer, stat: UserPointer, flags: i32): i32 {
  const location = fileNamed(directory, path, flags);
  return location.inode ? writeStat(stat, location.inode!) : location.absence;
}

export function sys_fstatvfsat(
  directory: i32,
  path: UserPointer,
  stat: UserPointer,
  flags: i32,
): i32 {
  const location = fileNamed(directory, path, flags);
  return location.inode ? writeFileSystemStat(stat) : location.absence;
}

/** Without AT_EACCESS the check uses the real ids, also for the directories along the path. */
export function sys_faccessat(directory: i32, path: UserPointer, wanted: u32, flags: i32): i32 {
  if (wanted & ~(R_OK | W_OK | X_OK)) return -EINVAL;
  const process = currentProcess();
  const own = process.credentials;
  if (!(flags & AT_EACCESS)) {
    process.credentials = own.copy();
    process.credentials.effectiveUid = own.uid;
    process.credentials.effectiveGid = own.gid;
  }
  const location = fileNamed(directory, path, flags & ~AT_EACCESS);
  const inode = location.inode;
  const result = !inode ? location.absence : mayAccess(inode, wanted) ? 0 : -EACCES;
  process.credentials = own;
  return result;
}

export function sys_fchmodat(directory: i32, path: UserPointer, mode: u32, flags: i32): i32 {
  const location = fileNamed(directory, path, flags);
  return location.inode ? changeMode(location.inode!, mode) : location.absence;
}

export function sys_fchownat(
  directory: i32,
  path: UserPointer,
  uid: u32,
  gid: u32,
  flags: i32,
): i32 {
  const location = fileNamed(directory, path, flags);
  return location.inode ? changeOwner(location.inode!, uid, gid) : location.absence;
}

/** One of the times that utimensat is given. */
class NewTime {
  time: i64 = TIME_NOW;

  /** Returns 0 or an error. */
  read(from: UserPointer): i32 {
    const given = readStruct<Timespec>(from);
    if (!given) return -EFAULT;
    const nanoseconds = given.nanoseconds;
    if (nanoseconds === UTIME_NOW) this.time = TIME_NOW;
    else if (nanoseconds === UTIME_OMIT) this.time = TIME_OMIT;
    else if (nanoseconds < 0 || nanoseconds >= SECOND) return -EINVAL;
    else
      this.time =
        max(-MAX_FILE_SECONDS, min(given.seconds, MAX_FILE_SECONDS)) * SECOND + nanoseconds;
    return 0;
  }
}

export function sys_utimensat(
  directory: i32,
  path: UserPointer,
  times: UserPointer,
  flags: i32,
): i32 {
  const accessed = new NewTime();
  const modified = new NewTime();
  const error = times ? accessed.read(times) || modified.read(times + offsetof<Timespec>()) : 0;
  if (error < 0) return error;
  const location = fileNamed(directory, path, flags);
  const inode = location.inode;
  return inode ? changeTimes(inode, accessed.time, modified.time) : location.absence;
}

/** Returns the old mask. */
export function sys_umask(mask: u32): i32 {
  const process = currentProcess();
  const previous = process.umask;
  process.umask = mask & UMASK_BITS;
  return previous;
}
