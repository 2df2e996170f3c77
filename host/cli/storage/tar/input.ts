import { readSync } from "node:fs";
import { isZero, PIECE_BYTES } from "../content.ts";
import { BLOCK_BYTES } from "./header.ts";

/** An archive of the host, read from its start to its end. */
export class Input {
  position = 0;
  readonly #fd: number;
  readonly #size: number;
  /** What has been read ahead of `position`. */
  #ahead = Buffer.alloc(0);

  constructor(fd: number, size: number) {
    this.#fd = fd;
    this.#size = size;
  }

  /** Like `take`, but leaves the position alone, and gives less at the end of the file. */
  peek(length: number): Buffer {
    if (this.#ahead.length < length) {
      const wanted = Math.min(Math.max(length, PIECE_BYTES), this.#size - this.position);
      const buffer = Buffer.allocUnsafe(wanted);
      let filled = 0;
      for (let count = 1; count > 0 && filled < wanted; filled += count) {
        count = readSync(this.#fd, buffer, filled, wanted - filled, this.position + filled);
      }
      this.#ahead = buffer.subarray(0, filled);
    }
    return this.#ahead.subarray(0, length);
  }

  take(length: number): Buffer {
    const bytes = this.peek(length);
    if (bytes.length < length) throw truncated();
    this.skipTo(this.position + length);
    return bytes;
  }

  skipTo(position: number): void {
    if (position > this.#size) throw truncated();
    this.#ahead = this.#ahead.subarray(position - this.position);
    this.position = position;
  }

  /** Reads the rest, and returns whether it was all zeros. */
  endsInZeros(): boolean {
    while (this.position < this.#size) {
      if (!isZero(this.take(Math.min(BLOCK_BYTES, this.#size - this.position)))) return false;
    }
    return true;
  }
}

function truncated(): Error {
  return new Error("it is truncated, or is only one volume of a multi-volume archive");
}
