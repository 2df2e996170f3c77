/** Longer names are cut off, so that a small section cannot expand to a great deal of text. */
const MAX_TEXT_BYTES = 512;

const utf8 = new TextDecoder();

/** Debug information is the guest's, and may be damaged or crafted. */
export class BadDwarf extends Error {}

/**
 * Limits the work on one module, because crafted DWARF can have the same bytes read again and
 * again.
 */
export class Effort {
  #stepsLeft = 50_000_000;

  spend(steps: number): void {
    this.#stepsLeft -= steps;
    if (this.#stepsLeft < 0) throw new BadDwarf("reading it takes too long");
  }
}

/** Reads DWARF's encodings. It throws BadDwarf at the end of its bytes. */
export class Cursor {
  readonly #bytes: Uint8Array;
  position: number;

  constructor(bytes: Uint8Array = new Uint8Array(), position = 0) {
    this.#bytes = bytes;
    this.position = position;
  }

  get remaining(): number {
    return this.#bytes.length - this.position;
  }

  get done(): boolean {
    return this.position >= this.#bytes.length;
  }

  byte(): number {
    const byte = this.#bytes[this.position++];
    if (byte === undefined) throw new BadDwarf("it ends too early");
    return byte;
  }

  /** An unsigned little-endian number of `size` bytes. */
  fixed(size: number): number {
    let value = 0;
    for (let at = 0; at < size; at++) value += this.byte() * 256 ** at;
    return value;
  }

  /** LEB128. Above 2^53 it loses precision, which no offset or line needs. */
  unsigned(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new BadDwarf("a number is too long");
  }

  signed(): number {
    const start = this.position;
    const value = this.unsigned();
    const isNegative = this.#bytes[this.position - 1]! & 0x40;
    return isNegative ? value - 128 ** (this.position - start) : value;
  }

  bytes(length: number): Uint8Array {
    if (length > this.#bytes.length - this.position) throw new BadDwarf("it ends too early");
    this.position += length;
    return this.#bytes.subarray(this.position - length, this.position);
  }

  /** A string that ends in NUL. */
  text(): string {
    const start = this.position;
    while (this.byte() !== 0);
    return decode(this.#bytes.subarray(start, this.position));
  }

  /**
   * Reads a unit's length and skips the unit. Returns a cursor on just that unit, with the same
   * offsets.
   */
  unit(): Cursor {
    const { length } = this.bytes(this.fixed(4));
    return new Cursor(this.#bytes.subarray(0, this.position), this.position - length);
  }
}

/** The string at an offset in a section of strings. */
export function textAt(section: Uint8Array | undefined, offset: number): string {
  return decode(section?.subarray(offset) ?? new Uint8Array());
}

function decode(bytes: Uint8Array): string {
  const head = bytes.subarray(0, MAX_TEXT_BYTES);
  const end = head.indexOf(0);
  // A name must not be able to add lines to a report, or control a terminal.
  return utf8.decode(end < 0 ? head : head.subarray(0, end)).replace(/\p{C}/gu, "?");
}
