import { refuseMalformed } from "../refuse.ts";

const utf8 = new TextDecoder();

/** Reads the wasm binary format, and never past `end`. */
export class Reader {
  readonly bytes: Uint8Array;
  readonly end: number;
  position: number;

  constructor(bytes: Uint8Array, position = 0, end = bytes.length) {
    this.bytes = bytes;
    this.position = position;
    this.end = end;
  }

  get done(): boolean {
    return this.position >= this.end;
  }

  byte(): number {
    if (this.done) refuseMalformed("it ends too early");
    return this.bytes[this.position++]!;
  }

  peek(): number {
    const byte = this.byte();
    this.position--;
    return byte;
  }

  unsigned(): number {
    let value = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      const byte = this.byte();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value >>> 0;
    }
    return refuseMalformed("a number is too long");
  }

  signed(): number {
    const start = this.position;
    const value = this.unsigned();
    const spareBits = Math.max(0, 32 - 7 * (this.position - start));
    return (value << spareBits) >> spareBits;
  }

  skipNumber(): void {
    while (this.byte() >= 0x80);
  }

  skip(length: number): void {
    if (length > this.end - this.position) refuseMalformed("it ends too early");
    this.position += length;
  }

  /** Reads a length, and returns a reader for that many following bytes, which this one skips. */
  sized(): Reader {
    const length = this.unsigned();
    this.skip(length);
    return new Reader(this.bytes, this.position - length, this.position);
  }

  rest(): Uint8Array {
    return this.bytes.subarray(this.position, this.end);
  }

  name(): string {
    return utf8.decode(this.sized().rest());
  }

  vector<T>(readItem: () => T): T[] {
    const items: T[] = [];
    for (let count = this.unsigned(); count > 0; count--) items.push(readItem());
    return items;
  }
}
