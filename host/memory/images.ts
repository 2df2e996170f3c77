/// <reference lib="es2024.arraybuffer" />
import { NO_BYTES } from "../bytes.ts";
import type { Allowances } from "./allowances.ts";
import type { Garbage } from "./garbage.ts";

/** The plain arrays that hold the address spaces which are in no slot. */
export class Images {
  /**
   * The last image given back, kept for reuse: swapping two processes briefly needs one extra
   * image.
   */
  #spare: Uint8Array = NO_BYTES;
  #bytes = 0;
  readonly #allowances: Allowances;
  readonly #garbage: Garbage;

  constructor(allowances: Allowances, garbage: Garbage) {
    this.#allowances = allowances;
    this.#garbage = garbage;
  }

  /** Returns an image of this size, whose content is undefined. */
  take(size: number): Uint8Array {
    const spare = this.#spare;
    if (spare.length === size) {
      this.#spare = NO_BYTES;
      return spare;
    }
    // A resizable buffer gets pages of its own, which return to the system when it is collected.
    const ownsPages = this.#bytes + size > this.#allowances.heapImageBytes;
    const buffer = new ArrayBuffer(size, ownsPages ? { maxByteLength: size } : undefined);
    this.#bytes += size;
    return new Uint8Array(buffer, 0, size);
  }

  giveBack(image: Uint8Array): void {
    const isKept = image.length <= this.#allowances.movableBytes;
    const dropped = isKept ? this.#spare : image;
    if (isKept) this.#spare = image;
    this.#bytes -= dropped.length;
    this.#garbage.add(dropped.length);
  }

  clear(): void {
    this.#spare = NO_BYTES;
  }
}
