import { blankStruct, UserPointer, writeStruct } from "../memory/user";
import { SECOND } from "../time/timespec";
import { Directory } from "./directory";
import { Inode } from "./inode";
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
  stat.size = inode.size;
  stat.blockSize = BLOCK_SIZE;
  stat.sectors = inode.allocatedBytes / SECTOR_BYTES;
  stat.accessedSeconds = inode.accessed / SECOND;
  stat.accessedNanoseconds = inode.accessed % SECOND;
  stat.modifiedSeconds = inode.modified / SECOND;
  stat.modifiedNanoseconds = inode.modified % SECOND;
  stat.changedSeconds = inode.changed / SECOND;
  stat.changedNanoseconds = inode.changed % SECOND;
  return writeStruct(to, stat);
}
