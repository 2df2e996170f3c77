/**
 * The instances of one machine. A browser allows about a hundred memories and is slow to make
 * one, so processes take turns in a few.
 *
 * A slot's memory is always exactly as large as its occupant's, and is overwritten whole when the
 * occupant changes. So no process can see what another left, or tell which slot it has.
 */
import { PAGE_SIZE } from "../rewrite/binary/opcodes.ts";
import type { Program } from "./programs.ts";
import { Slot } from "./slot.ts";

/** What a slot must fit. */
export interface Shape {
  readonly program: Program;
  readonly base: number;
  readonly size: number;
}

export class Pool {
  readonly #busy = new Set<Slot>();
  /** The last one released comes last: its memory is likeliest to be in the CPU's cache. */
  readonly #idle: Slot[] = [];
  #idleBytes = 0;
  readonly #maxIdleBytes: number;
  #capacity: number;
  readonly #imports: WebAssembly.Imports;

  constructor(capacity: number, maxIdleBytes: number, imports: WebAssembly.Imports) {
    this.#capacity = capacity;
    this.#maxIdleBytes = maxIdleBytes;
    this.#imports = imports;
  }

  /** A slot that nobody occupies, with any content, or undefined if there is none to be had. */
  acquire(shape: Shape): Slot | undefined {
    try {
      const slot = this.#findOrMake(shape);
      slot?.growTo(shape.size);
      if (slot) this.#busy.add(slot);
      return slot;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      // The engine has run out of memories before we have.
      this.#capacity = Math.max(1, this.#busy.size + this.#idle.length);
      return undefined;
    }
  }

  release(slot: Slot): void {
    slot.space = undefined;
    slot.isFresh = false;
    this.#busy.delete(slot);
    this.#idle.push(slot);
    this.#idleBytes += slot.bytes.length;
    while (this.#idleBytes > this.#maxIdleBytes) this.#takeIdle(0);
  }

  leastRecentlyUsed(): Slot | undefined {
    let oldest: Slot | undefined;
    for (const slot of this.#busy) if (!oldest || slot.lastUsed < oldest.lastUsed) oldest = slot;
    return oldest;
  }

  #findOrMake({ program, base, size }: Shape): Slot | undefined {
    const idle = this.#idle;
    const suits = (slot: Slot): boolean => slot.program === program && slot.base === base;
    const exact = idle.findLastIndex((slot) => slot.bytes.length === size && suits(slot));
    if (exact >= 0) return this.#takeIdle(exact);

    const isFull = this.#busy.size + idle.length >= this.#capacity;
    if (isFull && idle.length === 0) return undefined;
    const smaller = isFull ? idle.findIndex((slot) => slot.bytes.length <= size) : -1;
    const old = isFull ? this.#takeIdle(Math.max(smaller, 0)) : undefined;
    if (old && smaller >= 0) {
      return suits(old) ? old : new Slot(program, base, old.memory, this.#imports);
    }
    // A memory cannot shrink, so a larger one is dropped for a new one.
    const memory = new WebAssembly.Memory({ initial: size / PAGE_SIZE });
    const slot = new Slot(program, base, memory, this.#imports);
    slot.isFresh = true;
    return slot;
  }

  #takeIdle(position: number): Slot {
    const idle = this.#idle;
    const slot = position === idle.length - 1 ? idle.pop()! : idle.splice(position, 1)[0]!;
    this.#idleBytes -= slot.bytes.length;
    return slot;
  }
}
