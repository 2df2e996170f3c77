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

/** What a slot must match to hold an address space. */
export interface Shape {
  readonly program: Program;
  readonly base: number;
  readonly size: number;
}

export class Pool {
  readonly #busy = new Set<Slot>();
  /**
   * In order of release, so the memory of the last slot is the likeliest to be in the CPU's cache.
   */
  readonly #idle: Slot[] = [];
  /** The memory that idle slots hold, including their code, which counts once for each program. */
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

  /** Changes the imports. Each slot is instantiated again with them before it next runs. */
  rebind(imports: WebAssembly.Imports): void {
    this.#imports = imports;
  }

  isOutdated(slot: Slot): boolean {
    return slot.kernelImports !== this.#imports;
  }

  get hasIdle(): boolean {
    return this.#idle.length > 0;
  }

  /**
   * Returns a free slot of this shape, whose memory may hold anything. Returns undefined if all
   * slots are busy or the engine is out of memory.
   */
  acquire(shape: Shape): Slot | undefined {
    try {
      const slot = this.#findOrMake(shape);
      slot?.growTo(shape.size);
      if (slot) this.#busy.add(slot);
      return slot;
    } catch (error) {
      if (!isOutOfMemory(error)) throw error;
      // The engine's limit on memories is lower than our capacity, so lower the capacity.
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

  /**
   * Replaces a busy slot with a new instance around the same memory. If `base` is lower than
   * before, the memory grows and its content moves up, so that guest addresses stay the same.
   */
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

  /** Whether an address space is small enough for the host to hold two copies while it moves. */
  isMovable(size: number): boolean {
    return size <= this.#allowances.movableBytes;
  }

  /**
   * Chooses a slot whose occupant is to be parked: the least recently used movable one, or else
   * any.
   */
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
