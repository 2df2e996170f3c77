/** The C structures that init's calls take and give. */

import { FILE_BLOCK_BYTES, FileType } from "../abi/constants/files.ts";
import { WasiFileType } from "../abi/constants/wasi.ts";
import { packStructs, readStruct, sizeOf, type Values } from "../abi/layout.ts";
import { Stat } from "../abi/structures/files.ts";
import { Timespec } from "../abi/structures/time.ts";
import { Dirent } from "../abi/structures/wasi.ts";
import { decodeName } from "./names.ts";

const SECOND = 1_000_000_000n;

/** File types, indexed by WASI's number for each. WASI has no number for a FIFO, so that gets 0. */
const FILE_TYPES: Readonly<Record<number, number>> = {
  [WasiFileType.FILETYPE_UNKNOWN]: FileType.S_IFIFO,
  [WasiFileType.FILETYPE_CHARACTER_DEVICE]: FileType.S_IFCHR,
  [WasiFileType.FILETYPE_DIRECTORY]: FileType.S_IFDIR,
  [WasiFileType.FILETYPE_REGULAR_FILE]: FileType.S_IFREG,
  [WasiFileType.FILETYPE_SOCKET_DGRAM]: FileType.S_IFSOCK,
  [WasiFileType.FILETYPE_SOCKET_STREAM]: FileType.S_IFSOCK,
  [WasiFileType.FILETYPE_SYMBOLIC_LINK]: FileType.S_IFLNK,
};

export interface FileStatus {
  readonly ino: number;
  readonly nlink: number;
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  readonly size: number;
  /** The number of 512-byte blocks in use. Holes do not count. */
  readonly blocks: number;
  readonly atimeNs: bigint;
  readonly mtimeNs: bigint;
  readonly ctimeNs: bigint;
}

/** A range of a file that holds data, as opposed to a hole. */
export interface Extent {
  readonly offset: number;
  readonly length: number;
}

function nanosecondsOf({ seconds, nanoseconds }: Values<typeof Timespec>): bigint {
  return seconds * SECOND + BigInt(nanoseconds);
}

export function readStat(bytes: Uint8Array): FileStatus {
  const stat = readStruct(Stat, bytes);
  return {
    ino: Number(stat.number),
    nlink: Number(stat.links),
    mode: stat.mode,
    uid: stat.uid,
    gid: stat.gid,
    size: Number(stat.size),
    blocks: Number(stat.sectors),
    atimeNs: nanosecondsOf(stat.accessed),
    mtimeNs: nanosecondsOf(stat.modified),
    ctimeNs: nanosecondsOf(stat.changed),
  };
}

/** Parses directory entries. A last entry that is cut short is left out. */
export function readDirents(bytes: Uint8Array) {
  const headerBytes = sizeOf(Dirent);
  const entries: { name: string; type: number; nextCookie: bigint }[] = [];
  for (let at = 0; at + headerBytes <= bytes.length; ) {
    const { nameLength, type, nextCookie } = readStruct(Dirent, bytes, at);
    const end = at + headerBytes + nameLength;
    if (end > bytes.length) break;
    const name = decodeName(bytes.subarray(at + headerBytes, end));
    entries.push({ name, type: FILE_TYPES[type] ?? 0, nextCookie });
    at = end;
  }
  return entries;
}

/** Builds extents from the unsorted indexes of a file's blocks. Blocks past `size` are ignored. */
export function readExtents(bytes: Uint8Array, size: number): Extent[] {
  const extents: { offset: number; length: number }[] = [];
  for (const index of new Uint32Array(bytes.slice().buffer).sort()) {
    const offset = index * FILE_BLOCK_BYTES;
    if (offset >= size) break;
    const length = Math.min(FILE_BLOCK_BYTES, size - offset);
    const last = extents.at(-1);
    if (last && last.offset + last.length === offset) last.length += length;
    else extents.push({ offset, length });
  }
  return extents;
}

/** Encodes times, in nanoseconds since 1970, as an array of `struct timespec`. */
export function timespecs(...times: bigint[]): Uint8Array {
  const items = times.map((time) => {
    const nanoseconds = ((time % SECOND) + SECOND) % SECOND;
    return { seconds: (time - nanoseconds) / SECOND, nanoseconds: Number(nanoseconds) };
  });
  return packStructs(Timespec, items);
}
