// The content of files, a piece at a time and without its holes.

import { writeSync } from "node:fs";
import { FILE_BLOCK_BYTES } from "../../abi/constants/files.ts";
import { NO_BYTES } from "../../bytes.ts";
import type { FileSystem } from "../../index.ts";
import type { Extent } from "../../kernel/structs.ts";

export const PIECE_BYTES = 1 << 20;
const ZEROS = Buffer.alloc(FILE_BLOCK_BYTES);

/** Bytes of a file, and where they belong in it. */
export type Piece = readonly [offset: number, bytes: Uint8Array];

export function dataBytes(extents: readonly Extent[]): number {
  return extents.reduce((sum, { length }) => sum + length, 0);
}

/** The same ranges, cut so that none is longer than `PIECE_BYTES`. */
export function* inPieces(extents: readonly Extent[]): Generator<Extent> {
  for (const { offset, length } of extents) {
    for (let at = 0; at < length; at += PIECE_BYTES) {
      yield { offset: offset + at, length: Math.min(PIECE_BYTES, length - at) };
    }
  }
}

/** Leaves out each block that holds only zeros. A piece may become empty, but keeps its end. */
export function* withoutZeros(pieces: Iterable<Piece>): Generator<Piece> {
  for (const [offset, bytes] of pieces) {
    let start = 0;
    for (let at = 0; at < bytes.length; at += FILE_BLOCK_BYTES) {
      if (!isZero(bytes.subarray(at, at + FILE_BLOCK_BYTES))) continue;
      if (at > start) yield [offset + start, bytes.subarray(start, at)];
      start = at + FILE_BLOCK_BYTES;
    }
    const rest = bytes.subarray(start);
    yield [offset + bytes.length - rest.length, rest];
  }
}

/** For at most a block. */
export function isZero(bytes: Uint8Array): boolean {
  return ZEROS.compare(bytes, 0, bytes.length, 0, bytes.length) === 0;
}

/** Makes a file in a machine. It ends with the last piece, and whatever none covers is a hole. */
export async function createFile(files: FileSystem, path: string, pieces: Iterable<Piece>) {
  await files.writeFile(path, NO_BYTES, { flag: "wx" });
  let [written, end] = [0, 0];
  for (const [offset, bytes] of pieces) {
    end = offset + bytes.length;
    if (bytes.length === 0) continue;
    await files.writeAt(path, offset, bytes);
    written = end;
  }
  if (written < end) await files.resize(path, end);
}

/** Writes to a file of the host. One call may take only a part. */
export function writePiece(fd: number, [offset, bytes]: Piece): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(fd, bytes, done, bytes.length - done, offset + done);
  }
}
