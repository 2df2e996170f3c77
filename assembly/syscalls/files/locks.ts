import { EAGAIN, EBADF, EFAULT, EINVAL, EOVERFLOW } from "../../abi/errno";
import {
  F_GETLK,
  F_RDLCK,
  F_SETLKW,
  F_UNLCK,
  F_WRLCK,
  LOCK_EX,
  LOCK_NB,
  LOCK_SH,
  LOCK_UN,
  LockRange,
  O_PATH,
  SEEK_CUR,
  SEEK_END,
  SEEK_SET,
} from "../../abi/files";
import { blockOn } from "../../cpu/block";
import { currentProcess } from "../../cpu/context";
import { fileAt } from "../../file/io";
import { END_OF_FILE, Lock, LockOwner, setOrWait } from "../../file/locks";
import { OpenFile } from "../../file/open-file";
import { readStruct, UserPointer, writeStruct } from "../../memory/user";

/** The offset that the range's `start` stands for, or an error. */
function positionOf(range: LockRange, file: OpenFile): i64 {
  let origin: i64 = 0;
  if (range.whence === SEEK_CUR) origin = max(0, file.seek(0, SEEK_CUR));
  else if (range.whence === SEEK_END) origin = file.inode.size;
  else if (range.whence !== SEEK_SET) return -EINVAL;
  if (range.start > END_OF_FILE - origin) return -EOVERFLOW;
  const position = origin + range.start;
  if (position < 0 || position + min(range.length, 0) < 0) return -EINVAL;
  return range.length > 0 && range.length - 1 > END_OF_FILE - position ? -EOVERFLOW : position;
}

function describeLock(range: LockRange, lock: Lock): void {
  range.type = i16(lock.type);
  range.whence = i16(SEEK_SET);
  range.start = lock.first;
  range.length = lock.last === END_OF_FILE ? 0 : lock.last - lock.first + 1;
  range.pid = lock.pid;
}

/** The three commands of fcntl for record locks. */
export function controlRecordLock(file: OpenFile, command: i32, argument: UserPointer): i32 {
  if (file.flags & O_PATH) return -EBADF;
  const range = readStruct<LockRange>(argument);
  if (!range) return -EFAULT;
  const type: i32 = range.type;
  if (type !== F_RDLCK && type !== F_WRLCK && (type !== F_UNLCK || command === F_GETLK)) {
    return -EINVAL;
  }
  const position = positionOf(range, file);
  if (position < 0) return i32(position);
  const first = position + min(range.length, 0);
  const last = range.length === 0 ? END_OF_FILE : position - 1 + max(range.length, 0);
  const process = currentProcess();
  const request = new Lock(changetype<LockOwner>(process.files), process.pid, type, first, last);
  const table = file.inode.recordLocks();

  if (command === F_GETLK) {
    const conflicts = table.conflicts(request);
    if (conflicts.length > 0) describeLock(range, conflicts[0]);
    else range.type = i16(F_UNLCK);
    return writeStruct<LockRange>(argument, range);
  }
  if (type === F_RDLCK ? !file.isReadable : type === F_WRLCK && !file.isWritable) return -EBADF;
  return command === F_SETLKW ? setOrWait(table, request) : table.set(request);
}

export function sys_flock(fd: i32, operation: i32): i32 {
  const kind = operation & ~LOCK_NB;
  if (kind !== LOCK_SH && kind !== LOCK_EX && kind !== LOCK_UN) return -EINVAL;
  const file = fileAt(fd);
  if (!file || file.flags & O_PATH) return -EBADF;
  const type = kind === LOCK_SH ? F_RDLCK : kind === LOCK_EX ? F_WRLCK : F_UNLCK;
  const owner = changetype<LockOwner>(file);
  const table = file.inode.wholeFileLocks();
  const error = table.set(new Lock(owner, 0, type, 0, END_OF_FILE));
  if (error !== -EAGAIN) return error;
  // Release the old lock first, so that two holders of a shared lock cannot deadlock by upgrading.
  table.releaseAll(owner);
  return operation & LOCK_NB ? error : blockOn(table.changed);
}
