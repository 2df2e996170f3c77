import { checkLimit } from "../refuse.ts";
import { ATOMIC_BASE, EMPTY_BLOCK, MISC_BASE, Op, Prefix, SIMD_BASE } from "./opcodes.ts";

const MAX_OUTPUT_BYTES = 512 << 20;
const utf8 = new TextEncoder();

const SLAB_BYTES = 128 << 10;
let slab = new ArrayBuffer(0);
let slabUsed = 0;

/**
 * Cuts small buffers out of a shared slab. Most writers are small, and allocating an ArrayBuffer
 * for each would take longer than the writing.
 */
function allocate(size: number): Uint8Array {
  if (size > SLAB_BYTES / 8) return new Uint8Array(size);
  if (slabUsed + size > slab.byteLength) [slab, slabUsed] = [new ArrayBuffer(SLAB_BYTES), 0];
  slabUsed += size;
  return new Uint8Array(slab, slabUsed - size, size);
}

/** Writes the wasm binary format into a growing buffer. */
export class Writer {
  bytes = allocate(256);
  length = 0;

  byte(value: number): this {
    if (this.length === this.bytes.length) this.#reserve(1);
    this.bytes[this.length++] = value;
    return this;
  }

  unsigned(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest);
  }

  signed(value: number): this {
    let rest = value | 0;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest & 0x7f);
  }

  copy(source: Uint8Array, start = 0, end = source.length): this {
    this.#reserve(end - start);
    // Most pieces are a few bytes long, and making a view costs more than copying those.
    if (end - start > 32) this.bytes.set(source.subarray(start, end), this.length);
    else for (let i = start, to = this.length; i < end; i++) this.bytes[to++] = source[i]!;
    this.length += end - start;
    return this;
  }

  /** Writes the length of another writer's content, and then that content. */
  sized(content: Writer): this {
    return this.unsigned(content.length).copy(content.bytes, 0, content.length);
  }

  name(text: string): this {
    // Encoding makes an array, and nearly every name is ASCII.
    if (!/[^ -~]/.test(text)) {
      this.unsigned(text.length).#reserve(text.length);
      for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i);
      return this;
    }
    const bytes = utf8.encode(text);
    return this.unsigned(bytes.length).copy(bytes);
  }

  vector<T>(items: readonly T[], writeItem: (item: T, index: number) => void): this {
    this.unsigned(items.length);
    items.forEach(writeItem);
    return this;
  }

  /** Writes an instruction that has either no immediate or one index. */
  op(opcode: number, index?: number): this {
    if (opcode < MISC_BASE) this.byte(opcode);
    else if (opcode < SIMD_BASE) this.byte(Prefix.misc).unsigned(opcode - MISC_BASE);
    else if (opcode < ATOMIC_BASE) this.byte(Prefix.simd).unsigned(opcode - SIMD_BASE);
    else this.byte(Prefix.atomic).unsigned(opcode - ATOMIC_BASE);
    return index === undefined ? this : this.unsigned(index);
  }

  constant(value: number): this {
    return this.byte(Op.i32Const).signed(value);
  }

  /** A `block`, `loop` or `if` that takes and leaves no operands. */
  open(opcode: number): this {
    return this.byte(opcode).byte(EMPTY_BLOCK);
  }

  /** Returns the bytes so far as a view, not a copy, so later writing may change them. */
  written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  /** Writes code that replaces the i32 on top of the stack with 1 if it is negative, or else 0. */
  isNegative(): this {
    return this.constant(0).op(Op.i32LtS);
  }

  #reserve(extra: number): void {
    const needed = this.length + extra;
    if (needed <= this.bytes.length) return;
    checkLimit("bytes once rewritten", needed, MAX_OUTPUT_BYTES);
    const larger = allocate(Math.max(needed, this.bytes.length * 2));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
