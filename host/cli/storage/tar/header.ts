// The 512-byte header of a tar archive's entry.
//
// The reader and the writer in this folder are our own, because npm's tar libraries (tar,
// tar-stream, modern-tar) do not read or write sparse files, and a disk must keep its holes.
import { encodeName } from "../../../kernel/names.ts";

export const BLOCK_BYTES = 512;

export type Field = readonly [offset: number, length: number];

export const FIELD = {
  name: [0, 100],
  mode: [100, 8],
  uid: [108, 8],
  gid: [116, 8],
  size: [124, 12],
  mtime: [136, 12],
  checksum: [148, 8],
  type: [156, 1],
  linkname: [157, 100],
  magic: [257, 8],
  prefix: [345, 155],
} as const satisfies Record<string, Field>;

/** GNU tar's own format has another magic, and keeps other things where POSIX has the prefix. */
export const POSIX_MAGIC = "ustar";

export const TYPE = { file: "0", link: "1", symlink: "2", directory: "5", fifo: "6" } as const;
export type Kind = keyof typeof TYPE;

const SPACE = 0x20;
const BINARY_MARK = 0x80;
const BINARY_SIGN = 0x40;

export const paddingAfter = (length: number): number =>
  (BLOCK_BYTES - (length % BLOCK_BYTES)) % BLOCK_BYTES;

export const damaged = (detail: string): Error => new Error(`it is damaged: ${detail}`);

export function untilNul(bytes: Buffer): Buffer {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

export function readBytes(block: Buffer, [offset, length]: Field): Buffer {
  return untilNul(block.subarray(offset, offset + length));
}

/** A number is octal text, or binary in two's complement if its first bit is set. */
export function readNumber(block: Buffer, field: Field): number {
  const [offset, length] = field;
  if (block[offset]! & BINARY_MARK) {
    const bits = BigInt(`0x${block.toString("hex", offset, offset + length)}`);
    const toValue = block[offset]! & BINARY_SIGN ? BigInt.asIntN : BigInt.asUintN;
    return Number(toValue(8 * length - 1, bits));
  }
  const digits = readBytes(block, field).toString("latin1").trim();
  if (!/^[0-7]*$/.test(digits)) throw damaged("a header holds a bad number");
  return Number.parseInt(digits || "0", 8);
}

export function checkSize(size: number): number {
  if (!Number.isSafeInteger(size) || size < 0) throw damaged("it holds an impossible size");
  return size;
}

export function hasGoodChecksum(block: Buffer): boolean {
  const stored = Number.parseInt(readBytes(block, FIELD.checksum).toString("latin1"), 8);
  // Some old programs took the bytes as signed.
  return stored === checksumOf(block) || stored === checksumOf(new Int8Array(block));
}

/** The checksum's own field counts as spaces. */
function checksumOf(block: Uint8Array | Int8Array): number {
  const [offset, length] = FIELD.checksum;
  let sum = SPACE * length;
  for (let at = 0; at < BLOCK_BYTES; at++) {
    if (at < offset || at >= offset + length) sum += block[at]!;
  }
  return sum;
}

export type Fields = { readonly [Name in keyof typeof FIELD]?: string | number };

/** Whether a header can hold the value. A number needs room for a NUL after it. */
export function fits(name: keyof Fields, value: string | number): boolean {
  const [, length] = FIELD[name];
  if (typeof value === "number") return value >= 0 && value < 8 ** (length - 1);
  return value.length <= length && encodeName(value).length <= length;
}

/** A text that does not fit is cut short, and such a number becomes 0. */
export function formatHeader(fields: Fields): Buffer {
  const block = Buffer.alloc(BLOCK_BYTES);
  const put = (name: keyof Fields, value: string | number) => {
    const [offset, length] = FIELD[name];
    if (typeof value === "string") {
      block.set(encodeName(value.slice(0, length)).subarray(0, length), offset);
    } else {
      block.write((fits(name, value) ? value : 0).toString(8).padStart(length - 1, "0"), offset);
    }
  };
  for (const [name, value] of Object.entries(fields)) put(name as keyof Fields, value);
  put("magic", `${POSIX_MAGIC}\u000000`);
  put("checksum", checksumOf(block));
  return block;
}
