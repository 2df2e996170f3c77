// Reads the v7, ustar, GNU and pax formats. Whatever it meets is either given to the caller, noted
// in `passedOver`, or refused with an error that names it.
import { NO_BYTES } from "../../../bytes.ts";
import { decodeName } from "../../../kernel/names.ts";
import { inPieces, isZero, type Piece } from "../content.ts";
import { shown } from "../report.ts";
import {
  BLOCK_BYTES,
  checkSize,
  damaged,
  FIELD,
  hasGoodChecksum,
  type Kind,
  POSIX_MAGIC,
  paddingAfter,
  readBytes,
  readNumber,
  TYPE,
  untilNul,
} from "./header.ts";
import type { Input } from "./input.ts";
import { type PaxRecord, parseRecords, parseSize, parseTime, SECOND } from "./pax.ts";
import { checkLayout, type Layout, readOldMap, readPaxMap, SPARSE_PREFIX } from "./sparse.ts";

const MAX_EXTENSION_BYTES = 64 << 20;

/** Beside POSIX's own: v7's file, a contiguous file, GNU's sparse file and its dumped directory. */
const KINDS = new Map<string, Kind>([
  ...Object.entries(TYPE).map(([kind, type]) => [type, kind as Kind] as const),
  ["", "file"],
  ["7", "file"],
  ["S", "file"],
  ["D", "directory"],
]);

/** Keys that we use, or that tell of owners and of times which a disk does not keep. */
const PLAIN_KEYS =
  /^(path|linkpath|size|[acm]time|[ug]id|[ug]name|comment|hdrcharset|SCHILY\.(dev|ino|nlink))$/;
/** Keys that change what an entry's data means. */
const UNREADABLE_KEYS = /^(GNU\.volume\.(filename|size|offset)|SUN\.holesdata|SCHILY\.realsize)$/;
const LABEL = "a volume label";
const DUMP_LISTS = "the file lists of an incremental dump";
const KEY_MEANINGS = [
  [/\.xattr\.|\.selinux$/, "extended attributes"],
  [/\.acl\./, "access control lists"],
  [/^GNU\.volume\.label$/, LABEL],
  [/^GNU\.dumpdir$/, DUMP_LISTS],
] as const;

/** By the bytes that they start with, in hexadecimal. */
const OTHER_FORMATS = [
  [/^1f8b/, "it is compressed; gunzip it first"],
  [/^425a68/, "it is compressed with bzip2; bunzip2 it first"],
  [/^fd377a585a00/, "it is compressed with xz; unxz it first"],
  [/^28b52ffd/, "it is compressed with zstd; unzstd it first"],
  [/^04224d18/, "it is compressed with lz4; unlz4 it first"],
  [/^4c5a4950/, "it is compressed with lzip; decompress it first"],
  [/^5d0000/, "it is compressed with lzma; unlzma it first"],
  [/^1f9d/, "it is compressed; uncompress it first"],
  [/^504b0[35]0[46]/, "it is a zip file, not a tar archive"],
  [/^377abcaf271c/, "it is a 7z file, not a tar archive"],
  [/^30373037303[127]/, "it is a cpio archive, not a tar archive"],
] as const;

/** Only a file has a size and extents. */
export interface Entry extends Layout {
  readonly kind: Kind;
  readonly name: string;
  readonly linkname: string;
  readonly mode: number;
  readonly mtimeNs: bigint;
  readonly comment?: string;
}

export class TarReader {
  /** In words, what the archive has held so far that no entry tells of. */
  readonly passedOver = new Set<string>();
  readonly #input: Input;
  /** The records of global headers, which hold for all later entries. */
  readonly #globals = new Map<string, string>();
  #nextHeader = 0;

  constructor(input: Input) {
    this.#input = input;
  }

  /** Undefined at the end of the archive. */
  next(): Entry | undefined {
    const longNames: PaxRecord[] = [];
    let records: PaxRecord[] = [];
    for (let header = this.#readHeader(); header; header = this.#readHeader()) {
      const type = readBytes(header, FIELD.type).toString("latin1");
      if (type === "L" || type === "K") {
        const name = decodeName(untilNul(this.#readExtension(header)));
        longNames.push([type === "L" ? "path" : "linkpath", name]);
      } else if (type === "x" || type === "X") {
        records = records.concat(this.#readRecords(header));
      } else if (type === "g") {
        for (const [key, value] of this.#readRecords(header)) this.#globals.set(key, value);
        if (this.#globals.has("comment")) this.passedOver.add("a comment");
      } else if (type === "V") {
        this.#readExtension(header);
        this.passedOver.add(LABEL);
      } else {
        return this.#readEntry(header, type, [...this.#globals, ...longNames, ...records]);
      }
    }
    if (records.length + longNames.length > 0) throw damaged("its last entry is missing");
    return undefined;
  }

  /** The data of the file that `next` has just given. An empty piece marks its end. */
  *pieces({ extents, size }: Entry): Generator<Piece> {
    for (const { offset, length } of inPieces(extents)) yield [offset, this.#input.take(length)];
    yield [size, NO_BYTES];
  }

  /** Undefined at the two blocks of zeros that mark the end. */
  #readHeader(): Buffer | undefined {
    const input = this.#input;
    input.skipTo(this.#nextHeader);
    const start = input.peek(BLOCK_BYTES);
    const isHeader = start.length === BLOCK_BYTES && hasGoodChecksum(start);
    if (!isHeader && input.position === 0 && !isZero(start)) throw notTar(start);
    const block = input.take(BLOCK_BYTES);
    if (isHeader) return block;
    if (!isZero(block))
      throw damaged(`the header at byte ${this.#nextHeader} has a wrong checksum`);
    if (isZero(input.take(BLOCK_BYTES)) && input.endsInZeros()) return undefined;
    throw new Error("more data follows its end marker; join archives with tar -A, not with cat");
  }

  /** The data that follows a header which is not itself an entry. */
  #readExtension(header: Buffer): Buffer {
    const size = checkSize(readNumber(header, FIELD.size));
    if (size > MAX_EXTENSION_BYTES) throw new Error(`it has an extended header of ${size} bytes`);
    this.#expectData(size);
    return this.#input.take(size);
  }

  #readRecords(header: Buffer): PaxRecord[] {
    const records = parseRecords(this.#readExtension(header));
    for (const [key] of records) {
      if (PLAIN_KEYS.test(key) || key.startsWith(SPARSE_PREFIX)) continue;
      if (UNREADABLE_KEYS.test(key)) {
        throw key.startsWith("GNU.") ? laterVolume() : new Error(`it uses the pax key ${key}`);
      }
      const [, meaning] = KEY_MEANINGS.find(([pattern]) => pattern.test(key)) ?? [];
      this.passedOver.add(meaning ?? `the pax key ${key}`);
    }
    return records;
  }

  #readEntry(header: Buffer, type: string, records: readonly PaxRecord[]): Entry {
    // The last record of a key counts, and an empty one leaves the header's own field in force.
    const pax = new Map(records);
    const name = pax.get(`${SPARSE_PREFIX}name`) || pax.get("path") || nameIn(header);
    const kind = kindOf(type, name);
    const [size, mtime] = [pax.get("size"), pax.get("mtime")];
    const stored = size ? parseSize(size) : checkSize(readNumber(header, FIELD.size));
    if (type === "D") this.passedOver.add(DUMP_LISTS);
    if (kind !== "file") this.#expectData(type === "D" ? stored : 0);
    return {
      kind,
      name,
      linkname: pax.get("linkpath") || decodeName(readBytes(header, FIELD.linkname)),
      mode: readNumber(header, FIELD.mode),
      mtimeNs: mtime ? parseTime(mtime) : BigInt(readNumber(header, FIELD.mtime)) * SECOND,
      comment: pax.get("comment"),
      ...(kind === "file"
        ? this.#readLayout(type === "S" && readOldMap(header, this.#input), records, stored)
        : { size: 0, extents: [] }),
    };
  }

  #readLayout(oldMap: Layout | false, records: readonly PaxRecord[], stored: number): Layout {
    const end = this.#input.position + stored;
    this.#expectData(stored);
    const sparse = oldMap || readPaxMap(records, this.#input);
    if (!sparse) return { size: stored, extents: [{ offset: 0, length: stored }] };
    checkLayout(sparse, end - this.#input.position);
    return sparse;
  }

  #expectData(size: number): void {
    this.#nextHeader = this.#input.position + size + paddingAfter(size);
  }
}

function nameIn(header: Buffer): string {
  const name = decodeName(readBytes(header, FIELD.name));
  const isPosix = readBytes(header, FIELD.magic).toString("latin1") === POSIX_MAGIC;
  const prefix = isPosix && decodeName(readBytes(header, FIELD.prefix));
  return prefix ? `${prefix}/${name}` : name;
}

function kindOf(type: string, name: string): Kind {
  const kind = KINDS.get(type);
  // The v7 format has no type for a directory.
  if (kind) return kind === "file" && name.endsWith("/") ? "directory" : kind;
  if (type === "M") throw laterVolume();
  if (type === "3" || type === "4") throw new Error(`${shown(name)} is a device`);
  throw new Error(`${shown(name)} has the unknown type ${JSON.stringify(type)}`);
}

function laterVolume(): Error {
  return new Error("it is only one volume of a multi-volume archive");
}

function notTar(start: Buffer): Error {
  const [, cause] = OTHER_FORMATS.find(([pattern]) => pattern.test(start.toString("hex"))) ?? [];
  return new Error(cause ?? "it is not a tar archive, or its first header is damaged");
}
