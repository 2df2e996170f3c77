/**
 * The linker writes out the zeros of thread-local variables, however many there are. This keeps
 * them out of the host's memory, and out of the program.
 */
import { Op, Section } from "../rewrite/binary/opcodes.ts";
import type { Reader } from "../rewrite/binary/reader.ts";
import { findSection } from "../rewrite/binary/sections.ts";
import { Writer } from "../rewrite/binary/writer.ts";

/** Zeros are left out in whole blocks of this size. */
const BLOCK = 32 << 10;
const ACTIVE_SEGMENT = 0;

export const TOO_MUCH_OUTPUT = "it has written too much";

function isZero(bytes: Uint8Array): boolean {
  for (let i = 0; i < bytes.length; i++) if (bytes[i] !== 0) return false;
  return true;
}

/**
 * Collects a stream of bytes. Blocks of zeros are never stored or written, so they take no physical
 * memory.
 */
export class SparseBuffer {
  readonly #blocks = new Map<number, Uint8Array>();
  readonly #block = new Uint8Array(BLOCK);
  #blockStart = 0;
  #used = 0;
  readonly #maxBlocks: number;

  /** `append` throws a RangeError once it would have to keep more than `limit` bytes. */
  constructor(limit: number) {
    this.#maxBlocks = limit / BLOCK;
  }

  append(source: Uint8Array, start = 0, end = source.length): void {
    for (let at = start; at < end; ) {
      const size = Math.min(end - at, BLOCK - this.#used);
      // Most writes are a few bytes long, and making a view costs more than copying those.
      if (size > 32) this.#block.set(source.subarray(at, at + size), this.#used);
      else for (let i = 0; i < size; i++) this.#block[this.#used + i] = source[at + i]!;
      at += size;
      this.#used += size;
      if (this.#used === BLOCK) this.#endBlock();
    }
  }

  bytes(): Uint8Array {
    const whole = new Uint8Array(this.#blockStart + this.#used);
    for (const [offset, block] of this.#blocks) whole.set(block, offset);
    whole.set(this.#block.subarray(0, this.#used), this.#blockStart);
    return whole;
  }

  #endBlock(): void {
    if (!isZero(this.#block)) this.#blocks.set(this.#blockStart, this.#block.slice());
    this.#blockStart += BLOCK;
    this.#used = 0;
    if (this.#blocks.size > this.#maxBlocks) throw new RangeError(TOO_MUCH_OUTPUT);
  }
}

interface Segment {
  /** In a library, the global that holds its address. The offset counts from there. */
  readonly base: number | undefined;
  readonly offset: number;
  readonly content: Uint8Array;
}

/** Returns the linked module with its data segments split around long runs of zeros. */
export function withoutZeroRuns(module: Uint8Array): Uint8Array {
  const section = findSection(module, Section.data);
  // A data count section means that code may refer to segments by index, so they must not change.
  if (!section || findSection(module, Section.dataCount)) return module;
  const { start, content } = section;
  const segments = content.vector(() => readSegment(content));
  const runs = segments.map(split);
  if (runs.every(([first], i) => first?.content.length === segments[i]?.content.length))
    return module;
  // The name section refers to segments by index, so the new segments go last.
  const all = [...runs.map(([first]) => first!), ...runs.flatMap((parts) => parts.slice(1))];
  const data = new Writer();
  data.vector(all, (segment) => writeSegment(data, segment));
  const out = new Writer().copy(module, 0, start).byte(Section.data).sized(data);
  return out.copy(module, content.end).written();
}

function readSegment(reader: Reader): Segment {
  let [base, offset]: [number | undefined, number] = [undefined, 0];
  reader.unsigned();
  for (let opcode = reader.byte(); opcode !== Op.end; opcode = reader.byte()) {
    if (opcode === Op.globalGet) base = reader.unsigned();
    else if (opcode === Op.i32Const) offset = reader.signed();
  }
  return { base, offset, content: reader.sized().rest() };
}

function writeSegment(out: Writer, { base, offset, content }: Segment): void {
  out.unsigned(ACTIVE_SEGMENT);
  if (base === undefined) out.constant(offset);
  else out.op(Op.globalGet, base).constant(offset).op(Op.i32Add);
  out.op(Op.end).unsigned(content.length).copy(content);
}

/** There is always a first part, though it may be empty. */
function split({ base, offset, content }: Segment): Segment[] {
  const parts: Segment[] = [];
  let start = 0;
  const endPart = (end: number): void => {
    if (end > start || parts.length === 0)
      parts.push({ base, offset: offset + start, content: content.subarray(start, end) });
  };
  for (let at = 0; at + BLOCK <= content.length; at += BLOCK) {
    if (!isZero(content.subarray(at, at + BLOCK))) continue;
    endPart(at);
    start = at + BLOCK;
  }
  endPart(content.length);
  return parts;
}
