// How WASI encodes a file's type, flags and times.
import { EINVAL } from "../../abi/errno";
import {
  O_APPEND,
  O_DSYNC,
  O_NONBLOCK,
  O_SYNC,
  S_IFCHR,
  S_IFDIR,
  S_IFLNK,
  S_IFREG,
  S_IFSOCK,
} from "../../abi/files";
import { SOCK_DGRAM } from "../../abi/net";
import {
  FILETYPE_CHARACTER_DEVICE,
  FILETYPE_DIRECTORY,
  FILETYPE_REGULAR_FILE,
  FILETYPE_SOCKET_DGRAM,
  FILETYPE_SOCKET_STREAM,
  FILETYPE_SYMBOLIC_LINK,
  FILETYPE_UNKNOWN,
  Filestat,
} from "../../abi/wasi";
import { Inode } from "../../file/inode";
import { OpenFile } from "../../file/open-file";
import { changeTimes, TIME_NOW, TIME_OMIT } from "../../fs/attributes";
import { DEVICE_NUMBER, linkCount } from "../../fs/stat";
import { blankStruct, UserPointer, writeStruct } from "../../memory/user";
import { Socket } from "../../net/socket";

/** Open's flag for each bit of WASI's `fdflags`, from the lowest. */
const FD_FLAGS: StaticArray<i32> = [O_APPEND, O_DSYNC, O_NONBLOCK, O_SYNC, O_SYNC];

// For each of the two times, `fstflags` has a pair of bits.
const SET_GIVEN = 1;
const SET_NOW = 2;
const PAIR_MASK = 3;
const PAIR_BITS = 2;

export function fileType(inode: Inode): i32 {
  const type = inode.type;
  if (type === S_IFREG) return FILETYPE_REGULAR_FILE;
  if (type === S_IFDIR) return FILETYPE_DIRECTORY;
  if (type === S_IFLNK) return FILETYPE_SYMBOLIC_LINK;
  if (type === S_IFSOCK) return FILETYPE_SOCKET_STREAM;
  return type === S_IFCHR ? FILETYPE_CHARACTER_DEVICE : FILETYPE_UNKNOWN;
}

/** Like `fileType`, but tells datagram from stream sockets, which the inode alone cannot. */
export function openFileType(file: OpenFile): i32 {
  const isDatagram = file instanceof Socket && (file as Socket).type === SOCK_DGRAM;
  return isDatagram ? FILETYPE_SOCKET_DGRAM : fileType(file.inode);
}

/** Turns a set of bits into the flags that `table` has for them. Returns -EINVAL for others. */
export function translateFlags(bits: u32, table: StaticArray<i32>): i32 {
  if (bits >> table.length) return -EINVAL;
  let flags = 0;
  for (let bit = 0; bit < table.length; bit++) if (bits & (1 << bit)) flags |= table[bit];
  return flags;
}

export function fromFdFlags(bits: u32): i32 {
  return translateFlags(bits, FD_FLAGS);
}

export function toFdFlags(flags: i32): u16 {
  let bits = 0;
  for (let bit = 0; bit < FD_FLAGS.length; bit++) {
    if ((flags & FD_FLAGS[bit]) === FD_FLAGS[bit]) bits |= 1 << bit;
  }
  return u16(bits);
}

/** Writes WASI's `filestat`. Times before 1970 become 0, because WASI's times are unsigned. */
export function writeFilestat(to: UserPointer, inode: Inode, type: i32): i32 {
  const stat = blankStruct<Filestat>();
  stat.device = DEVICE_NUMBER;
  stat.number = inode.number;
  stat.type = u8(type);
  stat.links = linkCount(inode);
  stat.size = inode.size;
  stat.accessed = max(inode.accessed, 0);
  stat.modified = max(inode.modified, 0);
  stat.changed = inode.changed;
  return writeStruct(to, stat);
}

export function setTimes(inode: Inode, accessed: u64, modified: u64, which: u32): i32 {
  const accessedPair = which & PAIR_MASK;
  const modifiedPair = which >> PAIR_BITS;
  if (accessedPair > u32(SET_NOW) || modifiedPair > u32(SET_NOW)) return -EINVAL;
  return changeTimes(inode, newTime(accessed, accessedPair), newTime(modified, modifiedPair));
}

function newTime(given: u64, pair: i32): i64 {
  if (pair === SET_GIVEN) return i64(min(given, u64(i64.MAX_VALUE)));
  return pair === SET_NOW ? TIME_NOW : TIME_OMIT;
}
