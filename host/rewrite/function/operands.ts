import { I32, Op } from "../binary/opcodes.ts";
import { Writer } from "../binary/writer.ts";
import { LIMITS } from "../limits.ts";
import { checkLimit } from "../refuse.ts";
import type { Variable } from "../words.ts";

/** The rewriter's own locals are ranked after those of the source. */
const FIRST_OWN_RANK = 2 * LIMITS.locals;

/**
 * Writes a function's straight-line code while tracking its operand stack. The bottom `spilled`
 * operands are held in locals, and the rest are on the engine's stack.
 */
export class Operands {
  readonly out = new Writer();
  readonly accesses: number[] = [];
  readonly locals: number[];
  /** See `LoweredFunction`. */
  readonly ranks: number[];
  readonly fuel: number;
  readonly types: number[] = [];
  maxHeight = 0;
  #spilled = 0;
  // The rewriter's own locals, keyed by position and type: for spilled operands, and for carriers.
  readonly #slots = new Map<number, number>();
  readonly #carriers = new Map<number, number>();

  constructor(params: readonly number[], locals: readonly number[]) {
    this.locals = [...params, I32, ...locals];
    this.ranks = [...this.locals.keys()];
    this.fuel = params.length;
  }

  /** Returns the new index of a source local. The fuel is inserted after the parameters. */
  local(sourceIndex: number): number {
    return sourceIndex < this.fuel ? sourceIndex : sourceIndex + 1;
  }

  get(local: number): Writer {
    this.accesses.push(local);
    return this.out.op(Op.localGet, local);
  }

  set(local: number, opcode: number = Op.localSet): Writer {
    this.accesses.push(~local);
    return this.out.op(opcode, local);
  }

  push(type: number): void {
    if (this.types.push(type) <= this.maxHeight) return;
    this.maxHeight = this.types.length;
    checkLimit("operands on the stack", this.maxHeight, LIMITS.operands);
  }

  peek(depth: number): number {
    return this.types[this.types.length - 1 - depth]!;
  }

  /** Puts the top `count` operands on the engine's stack, for the next instruction to consume. */
  take(count: number): void {
    if (this.types.length - this.#spilled < count) this.#reload(count);
    for (let i = 0; i < count; i++) this.types.pop();
  }

  /** Like `take`, and leaves nothing beneath them on the engine's stack. */
  takeAlone(count: number): void {
    if (this.types.length - this.#spilled > count) this.spill();
    this.take(count);
  }

  /** Moves every operand into a local. */
  spill(): void {
    for (let i = this.types.length - 1; i >= this.#spilled; i--) this.set(this.#slot(i));
    this.#spilled = this.types.length;
  }

  /** The locals that hold the top operands. They must be spilled. */
  spilledTop(count: number): Variable[] {
    const first = this.types.length - count;
    return this.types.slice(first).map((type, i) => ({ index: this.#slot(first + i), type }));
  }

  /**
   * Sets the operand stack after a label to its bottom `height` operands plus `top`, all spilled.
   */
  reset(height: number, top: readonly number[]): void {
    this.types.length = height;
    for (const type of top) this.push(type);
    this.#spilled = this.types.length;
  }

  /**
   * Returns a carrier: a local that holds a value across a jump or around one instruction. A
   * carrier is read right after it is written, so all labels can share the same ones.
   */
  carrier(position: number, type: number): number {
    return this.#localFor(this.#carriers, position, type);
  }

  /** Copies the values of a jump into the carriers. `above` operands lie on top of them. */
  send(count: number, above: number): void {
    if (count === 0) return;
    this.spill();
    const values = this.spilledTop(count + above).slice(0, count);
    values.forEach(({ index, type }, position) => {
      this.get(index);
      this.set(this.carrier(position, type));
    });
  }

  /** Pushes the values that a jump has sent. */
  receive(types: readonly number[]): void {
    types.forEach((type, position) => {
      this.get(this.carrier(position, type));
      this.push(type);
    });
  }

  #reload(count: number): void {
    this.spill();
    this.#spilled -= count;
    for (let i = this.#spilled; i < this.types.length; i++) this.get(this.#slot(i));
  }

  #slot(position: number): number {
    return this.#localFor(this.#slots, position, this.types[position]!);
  }

  #localFor(known: Map<number, number>, position: number, type: number): number {
    const key = (position << 8) | type;
    let local = known.get(key);
    if (local === undefined) {
      local = this.locals.push(type) - 1;
      checkLimit("locals in a function", local, LIMITS.locals);
      known.set(key, local);
      this.ranks.push(FIRST_OWN_RANK + 2 * position + Number(known === this.#carriers));
    }
    return local;
  }
}
