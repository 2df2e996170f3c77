// A sparse file is stored without its holes, along with a map that says where its data belongs.
// GNU tar has four ways to write that map. bsdtar and we write the last, pax 1.0.
import type { Extent } from "../../../kernel/structs.ts";
import { dataBytes } from "../content.ts";
import { BLOCK_BYTES, checkSize, damaged, type Field, readNumber } from "./header.ts";
import type { Input } from "./input.ts";
import { type PaxRecord, parseSize } from "./pax.ts";

export const SPARSE_PREFIX = "GNU.sparse.";
const KNOWN_KEYS = /^(major|minor|name|realsize|size|numblocks|offset|numbytes|map)$/;

/** The old GNU format: slots in the header, then in further blocks. A flag follows the slots. */
const NUMBER_BYTES = 12;
const SLOT_BYTES = 2 * NUMBER_BYTES;
const HEADER_SLOTS: Field = [386, 4 * SLOT_BYTES];
const EXTENSION_SLOTS: Field = [0, 21 * SLOT_BYTES];
const REAL_SIZE: Field = [483, NUMBER_BYTES];

export interface Layout {
  readonly size: number;
  readonly extents: readonly Extent[];
}

/** For an entry of type S. Reads the extension blocks that follow its header. */
export function readOldMap(header: Buffer, input: Input): Layout {
  const numbers: number[] = [];
  const readSlots = (block: Buffer, [start, length]: Field): boolean => {
    for (let at = start; at < start + length; at += NUMBER_BYTES) {
      if (block[at] !== 0) numbers.push(checkSize(readNumber(block, [at, NUMBER_BYTES])));
    }
    return block[start + length] !== 0;
  };
  let hasMore = readSlots(header, HEADER_SLOTS);
  while (hasMore) hasMore = readSlots(input.take(BLOCK_BYTES), EXTENSION_SLOTS);
  return { size: checkSize(readNumber(header, REAL_SIZE)), extents: toExtents(numbers) };
}

/** Undefined if the records do not describe a sparse file. */
export function readPaxMap(records: readonly PaxRecord[], input: Input): Layout | undefined {
  const own = records
    .filter(([key]) => key.startsWith(SPARSE_PREFIX))
    .map(([key, value]) => [key.slice(SPARSE_PREFIX.length), value] as const);
  if (own.length === 0) return undefined;
  const { major = "0", minor = "0", realsize, size, map } = Object.fromEntries(own);
  if (
    !/^(0\.0|0\.1|1\.0)$/.test(`${major}.${minor}`) ||
    own.some(([key]) => !KNOWN_KEYS.test(key))
  ) {
    throw new Error("it holds a sparse file in an unknown format");
  }
  // Format 0.1 has one list, and 0.0 has a record for each number.
  const listed =
    map?.split(",") ??
    own.filter(([key]) => key === "offset" || key === "numbytes").map(([, value]) => value);
  const numbers = major === "1" ? readLeadingMap(input) : listed.map(parseSize);
  return { size: parseSize(realsize ?? size), extents: toExtents(numbers) };
}

/** Format 1.0 puts lines before the data: the number of extents, then each offset and length. */
function readLeadingMap(input: Input): number[] {
  const numbers: number[] = [];
  const isComplete = () => numbers.length > 2 * (numbers[0] ?? 0);
  for (let unfinished = ""; !isComplete(); ) {
    const lines = (unfinished + input.take(BLOCK_BYTES).toString("latin1")).split("\n");
    if (lines.length === 1) throw badMap();
    unfinished = lines.pop()!;
    for (const line of lines) if (!isComplete()) numbers.push(parseSize(line));
  }
  return numbers.slice(1);
}

function toExtents(numbers: readonly number[]): Extent[] {
  if (numbers.length % 2 !== 0) throw badMap();
  return Array.from({ length: numbers.length / 2 }, (_, index) => ({
    offset: numbers[2 * index]!,
    length: numbers[2 * index + 1]!,
  }));
}

/** The extents must be in order, lie within the file, and account for every stored byte. */
export function checkLayout({ size, extents }: Layout, storedBytes: number): void {
  let end = 0;
  for (const { offset, length } of extents) {
    if (offset < end) throw badMap();
    end = offset + length;
  }
  if (end > size || dataBytes(extents) !== storedBytes) throw badMap();
}

/** The map of format 1.0. A hole at the end is marked by an empty extent, as GNU tar expects. */
export function formatMap({ size, extents }: Layout): Buffer {
  const last = extents.at(-1);
  const endsInData = last && last.offset + last.length === size;
  const all = endsInData ? extents : [...extents, { offset: size, length: 0 }];
  const lines = all.map(({ offset, length }) => `${offset}\n${length}\n`);
  return Buffer.from(`${all.length}\n${lines.join("")}`);
}

function badMap(): Error {
  return damaged("the map of a sparse file does not fit its data");
}
