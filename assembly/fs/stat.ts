import { FILE_BLOCK_BYTES, FileSystemStat, NAME_MAX, SECTOR_BYTES, Stat } from "../abi/files";
import { Inode, NAME_BYTES } from "../file/inode";
import { budgetLimit } from "../memory/budget";
import { storageLeft } from "../memory/storage";
import { blankStruct, UserPointer, writeStruct } from "../memory/user";
import { SECOND } from "../time/timespec";
import { Directory } from "./directory";

export const DEVICE_NUMBER: u64 = 1;

/** `nanosecondsOf` and `secondsOf` split a time, rounding down even before 1970. */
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
  stat.blockSize = FILE_BLOCK_BYTES;
  stat.sectors = inode.allocatedBytes / SECTOR_BYTES;
  stat.accessedSeconds = secondsOf(inode.accessed);
  stat.accessedNanoseconds = i32(nanosecondsOf(inode.accessed));
  stat.modifiedSeconds = secondsOf(inode.modified);
  stat.modifiedNanoseconds = i32(nanosecondsOf(inode.modified));
  stat.changedSeconds = secondsOf(inode.changed);
  stat.changedNanoseconds = i32(nanosecondsOf(inode.changed));
  return writeStruct(to, stat);
}

/** There is one file system, and its space is the machine's memory. */
export function writeFileSystemStat(to: UserPointer): i32 {
  const stat = blankStruct<FileSystemStat>();
  const freeBytes = storageLeft();
  stat.blockSize = FILE_BLOCK_BYTES;
  stat.fragmentSize = FILE_BLOCK_BYTES;
  stat.blocks = budgetLimit() / FILE_BLOCK_BYTES;
  stat.freeBlocks = freeBytes / FILE_BLOCK_BYTES;
  stat.availableBlocks = stat.freeBlocks;
  stat.files = budgetLimit() / NAME_BYTES;
  stat.freeFiles = freeBytes / NAME_BYTES;
  stat.availableFiles = stat.freeFiles;
  stat.id = u32(DEVICE_NUMBER);
  stat.maxNameLength = NAME_MAX;
  return writeStruct(to, stat);
}
