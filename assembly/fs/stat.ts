import { Inode, NAME_BYTES } from "../file/inode";
import { budgetLimit } from "../memory/budget";
import { storageLeft } from "../memory/storage";
import { blankStruct, UserPointer, writeStruct } from "../memory/user";
import { SECOND } from "../time/timespec";
import { Directory } from "./directory";
import { NAME_MAX } from "./path";
import { BLOCK_SIZE } from "./regular-file";

export const DEVICE_NUMBER: u64 = 1;
const SECTOR_BYTES = 512;

/** wasi-libc's `struct stat`. */
@unmanaged
class Stat {
  device: u64;
  number: u64;
  links: u64;
  mode: u32;
  uid: u32;
  gid: u32;
  representedDevice: u64;
  size: i64;
  blockSize: i32;
  sectors: i64;
  accessedSeconds: i64;
  accessedNanoseconds: i64;
  modifiedSeconds: i64;
  modifiedNanoseconds: i64;
  changedSeconds: i64;
  changedNanoseconds: i64;
}

/** The start of wasi-libc's `struct statvfs`. The rest is unused. */
@unmanaged
class FileSystemStat {
  blockSize: u32;
  fragmentSize: u32;
  blocks: i64;
  freeBlocks: i64;
  availableBlocks: i64;
  files: i64;
  freeFiles: i64;
  availableFiles: i64;
  id: u64;
  flags: u32;
  maxNameLength: u32;
}

/** These round down, also before 1970. */
function nanosecondsOf(time: i64): i64 {
  return ((time % SECOND) + SECOND) % SECOND;
}

function secondsOf(time: i64): i64 {
  return (time - nanosecondsOf(time)) / SECOND;
}

export function linkCount(inode: Inode): u32 {
  return inode instanceof Directory ? (inode as Directory).linkCount : inode.links;
}

export function writeStat(to: UserPointer, inode: Inode): i32 {
  const stat = blankStruct<Stat>();
  stat.device = DEVICE_NUMBER;
  stat.number = inode.number;
  stat.links = linkCount(inode);
  stat.mode = inode.mode;
  stat.uid = inode.uid;
  stat.gid = inode.gid;
  stat.representedDevice = inode.deviceNumber;
  stat.size = inode.size;
  stat.blockSize = BLOCK_SIZE;
  stat.sectors = inode.allocatedBytes / SECTOR_BYTES;
  stat.accessedSeconds = secondsOf(inode.accessed);
  stat.accessedNanoseconds = nanosecondsOf(inode.accessed);
  stat.modifiedSeconds = secondsOf(inode.modified);
  stat.modifiedNanoseconds = nanosecondsOf(inode.modified);
  stat.changedSeconds = secondsOf(inode.changed);
  stat.changedNanoseconds = nanosecondsOf(inode.changed);
  return writeStruct(to, stat);
}

/** There is one file system, and its space is the machine's memory. */
export function writeFileSystemStat(to: UserPointer): i32 {
  const stat = blankStruct<FileSystemStat>();
  const freeBytes = storageLeft();
  stat.blockSize = BLOCK_SIZE;
  stat.fragmentSize = BLOCK_SIZE;
  stat.blocks = budgetLimit() / BLOCK_SIZE;
  stat.freeBlocks = freeBytes / BLOCK_SIZE;
  stat.availableBlocks = stat.freeBlocks;
  stat.files = budgetLimit() / NAME_BYTES;
  stat.freeFiles = freeBytes / NAME_BYTES;
  stat.availableFiles = stat.freeFiles;
  stat.id = DEVICE_NUMBER;
  stat.maxNameLength = NAME_MAX;
  return writeStruct(to, stat);
}
