// Writes the pax format, with sparse files in GNU tar's format 1.0.
import { dataBytes, PIECE_BYTES, writePiece } from "../content.ts";
import { BLOCK_BYTES, fits, formatHeader, paddingAfter, TYPE } from "./header.ts";
import { formatRecords, formatTime, type PaxRecord, SECOND } from "./pax.ts";
import type { Entry } from "./reader.ts";
import { formatMap, SPARSE_PREFIX } from "./sparse.ts";

/** A lone surrogate stands for a byte that is not UTF-8. */
const NOT_UTF8 = /\p{Surrogate}/u;

export interface Owner {
  readonly uid: number;
  readonly gid: number;
}

export class TarWriter {
  readonly #fd: number;
  /** Small writes are gathered, since most entries are a few blocks long. */
  #pending: Uint8Array[] = [];
  #flushed = 0;
  #length = 0;

  constructor(fd: number) {
    this.#fd = fd;
  }

  /** The data of the entry's extents must follow, by `write`. */
  add(entry: Entry, { uid, gid }: Owner): void {
    const { kind, linkname, mode, mtimeNs, comment } = entry;
    const stored = dataBytes(entry.extents);
    const map = stored < entry.size ? formatMap(entry) : undefined;
    // A program that does not know sparse files then does not unpack the map under the true name.
    const name = map ? entry.name.replace(/[^/]*$/, "GNUSparseFile.0/$&") : entry.name;
    const size = stored + (map ? map.length + paddingAfter(map.length) : 0);
    const mtime = Number(mtimeNs / SECOND);

    const records: PaxRecord[] = [];
    if (map) records.push(...sparseRecords(entry));
    else if (!fits("name", name)) records.push(["path", name]);
    if (!fits("linkname", linkname)) records.push(["linkpath", linkname]);
    if (records.some(([, value]) => NOT_UTF8.test(value)))
      records.unshift(["hdrcharset", "BINARY"]);
    if (!fits("uid", uid)) records.push(["uid", String(uid)]);
    if (!fits("gid", gid)) records.push(["gid", String(gid)]);
    if (mtimeNs % SECOND !== 0n || !fits("mtime", mtime))
      records.push(["mtime", formatTime(mtimeNs)]);
    if (comment) records.push(["comment", comment]);

    const shared = { mode, uid, gid, mtime };
    if (records.length > 0) {
      const bytes = formatRecords(records);
      this.#writeBlocks(
        formatHeader({ ...shared, name: "PaxHeader", type: "x", size: bytes.length }),
      );
      this.#writeBlocks(bytes);
    }
    this.#writeBlocks(formatHeader({ ...shared, name, linkname, type: TYPE[kind], size }));
    if (map) this.#writeBlocks(map);
  }

  /** It keeps the bytes, so the caller must not change them. */
  write(bytes: Uint8Array): void {
    this.#pending.push(bytes);
    this.#length += bytes.length;
    if (this.#length - this.#flushed >= PIECE_BYTES) this.#flush();
  }

  finish(): void {
    this.#writeBlocks(Buffer.alloc(2 * BLOCK_BYTES));
    this.#flush();
  }

  /** Starts at the boundary of a block, and fills its last one up. */
  #writeBlocks(bytes: Uint8Array): void {
    this.#pad();
    this.write(bytes);
    this.#pad();
  }

  #pad(): void {
    const padding = paddingAfter(this.#length);
    if (padding > 0) this.write(Buffer.alloc(padding));
  }

  #flush(): void {
    writePiece(this.#fd, [this.#flushed, Buffer.concat(this.#pending)]);
    this.#pending = [];
    this.#flushed = this.#length;
  }
}

function sparseRecords({ name, size }: Entry): PaxRecord[] {
  const values = { major: 1, minor: 0, name, realsize: size };
  return Object.entries(values).map(([key, value]) => [SPARSE_PREFIX + key, String(value)]);
}
