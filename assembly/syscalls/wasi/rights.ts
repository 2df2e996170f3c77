// WASI's rights. A descriptor has all that suit its file and its access mode, until a program
// drops some. It is the modes of files that keep a process out, not these.
import { EBADF, ENOTCAPABLE } from "../../errno";
import { S_IFDIR } from "../../file/inode";
import { fileAt } from "../../file/io";
import { OpenFile } from "../../file/open-file";

export enum Right {
  Datasync = 1 << 0,
  Read = 1 << 1,
  Seek = 1 << 2,
  SetFlags = 1 << 3,
  Sync = 1 << 4,
  Tell = 1 << 5,
  Write = 1 << 6,
  Advise = 1 << 7,
  Allocate = 1 << 8,
  CreateDirectory = 1 << 9,
  CreateFile = 1 << 10,
  LinkSource = 1 << 11,
  LinkTarget = 1 << 12,
  Open = 1 << 13,
  ReadDirectory = 1 << 14,
  ReadLink = 1 << 15,
  RenameSource = 1 << 16,
  RenameTarget = 1 << 17,
  StatPath = 1 << 18,
  SetPathSize = 1 << 19,
  SetPathTimes = 1 << 20,
  Stat = 1 << 21,
  SetSize = 1 << 22,
  SetTimes = 1 << 23,
  Symlink = 1 << 24,
  RemoveDirectory = 1 << 25,
  UnlinkFile = 1 << 26,
  All = (1 << 30) - 1,
}

const NOT_FOR_DIRECTORIES =
  Right.Read | Right.Write | Right.Seek | Right.Tell | Right.Allocate | Right.SetSize;

export function rightsOf(file: OpenFile): i32 {
  let lacking = file.droppedRights;
  if (file.inode.type === S_IFDIR) lacking |= NOT_FOR_DIRECTORIES;
  if (!file.isReadable) lacking |= Right.Read;
  if (!file.isWritable) lacking |= Right.Write;
  // To wasi-libc, a terminal is a character device that cannot seek.
  if (file.isTerminal()) lacking |= Right.Seek | Right.Tell;
  return Right.All & ~lacking;
}

export function inheritedRightsOf(file: OpenFile): i32 {
  return Right.All & ~file.droppedInheritedRights;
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
