/** The C structures that init's calls take and give. */
import { FileType } from "../abi/constants.ts";
import { decodeName } from "./names.ts";

const SECOND = 1_000_000_000n;

/** `Stat` in assembly/fs/stat.ts. */
const STAT = { number: 8, links: 16, mode: 24, uid: 28, gid: 32, size: 48, sectors: 64, times: 72 };
const TIMESPEC_BYTES = 16;
export const STAT_BYTES = STAT.times + 3 * TIMESPEC_BYTES;

/** WASI's `dirent`, which its name follows. */
const DIRENT = { nextCookie: 0, nameLength: 16, type: 20 };
export const DIRENT_BYTES = 24;
/** By WASI's number for it. WASI has none for a FIFO. */
const FILE_TYPES = [
  FileType.S_IFIFO,
  0,
  FileType.S_IFCHR,
  FileType.S_IFDIR,
  FileType.S_IFREG,
  FileType.S_IFSOCK,
  FileType.S_IFSOCK,
  FileType.S_IFLNK,
];

export interface FileStatus {
  readonly ino: number;
  readonly nlink: number;
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  readonly size: number;
  /** Of 512 bytes. A hole has none. */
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

/** `BLOCK_SIZE` in assembly/fs/regular-file.ts. A hole is a whole number of these. */
export const FILE_BLOCK_BYTES = 4096;
export const SECTOR_BYTES = 512;

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function readStat(bytes: Uint8Array): FileStatus {
  const view = viewOf(bytes);
  const long = (offset: number) => view.getBigInt64(offset, true);
  const time = (index: number) => {
    const offset = STAT.times + index * TIMESPEC_BYTES;
    return long(offset) * SECOND + long(offset + BigInt64Array.BYTES_PER_ELEMENT);
  };
  return {
    ino: Number(long(STAT.number)),
    nlink: Number(long(STAT.links)),
    mode: view.getUint32(STAT.mode, true),
    uid: view.getUint32(STAT.uid, true),
    gid: view.getUint32(STAT.gid, true),
    size: Number(long(STAT.size)),
    blocks: Number(long(STAT.sectors)),
    atimeNs: time(0),
    mtimeNs: time(1),
    ctimeNs: time(2),
  };
}

/** Leaves out a last one that is cut short. */
export function readDirents(bytes: Uint8Array) {
  const view = viewOf(bytes);
  const entries: { name: string; type: number; nextCookie: bigint }[] = [];
  for (let at = 0; at + DIRENT_BYTES <= bytes.length; ) {
    const end = at + DIRENT_BYTES + view.getUint32(at + DIRENT.nameLength, true);
    if (end > bytes.length) break;
    entries.push({
      name: decodeName(bytes.subarray(at + DIRENT_BYTES, end)),
      type: FILE_TYPES[view.getUint8(at + DIRENT.type)] ?? 0,
      nextCookie: view.getBigUint64(at + DIRENT.nextCookie, true),
    });
    at = end;
  }
  return entries;
}

/** From the unsorted indexes of a file's blocks. Blocks that lie past its end are no content. */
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

/** From nanoseconds since 1970. */
export function timespecs(...times: bigint[]): Uint8Array {
  const fields = times.flatMap((time) => {
    const nanoseconds = ((time % SECOND) + SECOND) % SECOND;
    return [(time - nanoseconds) / SECOND, nanoseconds];
  });
  return new Uint8Array(BigInt64Array.from(fields).buffer);
}
