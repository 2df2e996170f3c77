/**
 * The instances of one machine. A browser allows about a hundred memories and is slow to make
 * one, so processes take turns in a few.
 *
 * A slot's memory is always exactly as large as its occupant's, and is overwritten whole when the
 * occupant changes. So no process can see what another left, or tell which slot it has.
 */

import { WASM_PAGE_BYTES } from "../abi/constants/program.ts";
import type { Allowances } from "../memory/allowances.ts";
import type { Garbage } from "../memory/garbage.ts";
import { isOutOfMemory } from "../memory/out-of-memory.ts";
import { codeBytes, instanceBytes, type Program } from "../programs/program.ts";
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
  /** With the code that idle slots keep alive, which counts once for each program. */
  #idleBytes = 0;
  readonly #idleCounts = new WeakMap<Program, number>();
  readonly #allowances: Allowances;
  readonly #garbage: Garbage;
  #capacity: number;
  #imports: WebAssembly.Imports;

  constructor(
    capacity: number,
    allowances: Allowances,
    garbage: Garbage,
    imports: WebAssembly.Imports,
  ) {
    this.#capacity = capacity;
    this.#allowances = allowances;
    this.#garbage = garbage;
    this.#imports = imports;
  }

  /** Each slot is made anew before it next runs. */
  rebind(imports: WebAssembly.Imports): void {
    this.#imports = imports;
  }

  isOutdated(slot: Slot): boolean {
    return slot.kernelImports !== this.#imports;
  }

  get hasIdle(): boolean {
    return this.#idle.length > 0;
  }

  /** A slot that nobody occupies, with any content, or undefined if there is none to be had. */
  acquire(shape: Shape): Slot | undefined {
    try {
      const slot = this.#findOrMake(shape);
      slot?.growTo(shape.size);
      if (slot) this.#busy.add(slot);
      return slot;
    } catch (error) {
      if (!isOutOfMemory(error)) throw error;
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
    this.#countIdle(slot, 1);
    while (this.#idleBytes > this.#allowances.idleBytes) this.#dropIdle();
  }

  /** Exchanges a busy slot for one with the same memory, whose content has moved up to suit `base`. */
  rebase(old: Slot, base: number): Slot {
    const slot = new Slot(old.program, base, old.memory, this.#imports);
    const added = old.base - base;
    slot.growTo(old.bytes.length + added);
    if (added > 0) slot.bytes.copyWithin(added, 0).fill(0, 0, added);
    this.#busy.delete(old);
    this.#busy.add(slot);
    this.#garbage.add(instanceBytes(old.program));
    return slot;
  }

  /** Whether the host can afford to hold it twice for a moment. */
  isMovable(size: number): boolean {
    return size <= this.#allowances.movableBytes;
  }

  /** The slot that ran longest ago, of the movable ones if there are any. */
  chooseVictim(): Slot | undefined {
    let oldest: Slot | undefined;
    let immovable: Slot | undefined;
    for (const slot of this.#busy) {
      if (!this.isMovable(slot.bytes.length)) immovable ??= slot;
      else if (!oldest || slot.lastUsed < oldest.lastUsed) oldest = slot;
    }
    return oldest ?? immovable;
  }

  clear(): void {
    this.#busy.clear();
    while (this.#idle.length > 0) this.#dropIdle();
  }

  #findOrMake({ program, base, size }: Shape): Slot | undefined {
    const idle = this.#idle;
    const suits = (slot: Slot): boolean => slot.program === program && slot.base === base;
    const exact = idle.findLastIndex((slot) => slot.bytes.length === size && suits(slot));
    if (exact >= 0) return this.#takeIdle(exact);

    const isFull = this.#busy.size + idle.length >= this.#capacity;
    if (isFull && idle.length === 0) return undefined;
    const smaller = isFull ? idle.findIndex((slot) => slot.bytes.length <= size) : -1;
    if (smaller >= 0) {
      const old = this.#takeIdle(smaller);
      if (suits(old)) return old;
      this.#garbage.add(instanceBytes(old.program));
      return new Slot(program, base, old.memory, this.#imports);
    }
    // A memory cannot shrink, so a larger one is dropped for a new one.
    if (isFull) this.#dropIdle();
    const memory = new WebAssembly.Memory({ initial: size / WASM_PAGE_BYTES });
    const slot = new Slot(program, base, memory, this.#imports);
    slot.isFresh = true;
    return slot;
  }

  #takeIdle(position: number): Slot {
    const idle = this.#idle;
    const slot = position === idle.length - 1 ? idle.pop()! : idle.splice(position, 1)[0]!;
    this.#countIdle(slot, -1);
    return slot;
  }

  #dropIdle(): void {
    const before = this.#idleBytes;
    this.#takeIdle(0);
    this.#garbage.add(before - this.#idleBytes);
  }

  #countIdle({ program, bytes }: Slot, change: 1 | -1): void {
    const before = this.#idleCounts.get(program) ?? 0;
    this.#idleCounts.set(program, before + change);
    const code = before === 0 || before + change === 0 ? codeBytes(program) : 0;
    this.#idleBytes += change * (bytes.length + instanceBytes(program) + code);
  }
}
