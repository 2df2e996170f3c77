import { type Rewritten, rewriteInSteps } from "../rewrite/rewrite.ts";
import type { Garbage } from "./garbage.ts";
import type { Library } from "./libraries.ts";
import { Loader, type Loading } from "./loader.ts";

/** A module that is rewritten and compiled. It holds no state, so machines can share it. */
export interface Program extends Omit<Rewritten, "bytes"> {
  readonly source: Uint8Array;
  readonly module: WebAssembly.Module;
  /** Loading a library makes another Program: see libraries.ts. */
  readonly libraries: readonly Library[];
}

const MAX_CACHED_PROGRAMS = 128;
const MAX_SHARED_CODE_BYTES = 256 << 20;
/** As in assembly/memory/code.ts. */
const CODE_BYTES_PER_BYTE = 8;
const TABLE_ENTRY_BYTES = 32;

/** What the engine keeps of a program once, however many instances it has. */
export function codeBytes({ source, libraries }: Program): number {
  const length = libraries.reduce((sum, library) => sum + library.source.length, source.length);
  return length * CODE_BYTES_PER_BYTE;
}

/** What each instance takes besides its memory. */
export function instanceBytes({ tables, twins }: Program): number {
  return tables.reduce((sum, table) => sum + table.length, twins) * TABLE_ENTRY_BYTES;
}

/** Keeps the programs that were used last. */
class ProgramCache<Key> {
  readonly #programs = new Map<Key, Program>();
  #bytes = 0;
  readonly #maxBytes: number;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  get(key: Key): Program | undefined {
    const program = this.#programs.get(key);
    if (program) this.set(key, program);
    return program;
  }

  set(key: Key, program: Program): void {
    this.delete(key);
    this.#programs.set(key, program);
    this.#bytes += codeBytes(program);
  }

  delete(key: Key): void {
    const program = this.#programs.get(key);
    if (program) this.#bytes -= codeBytes(program);
    this.#programs.delete(key);
  }

  entries(): [Key, Program][] {
    return [...this.#programs];
  }

  values(): Program[] {
    return [...this.#programs.values()];
  }

  /** Brings it within its limits, and returns what had to go. */
  trim(): Program[] {
    const evicted: Program[] = [];
    for (const [key, program] of this.#programs) {
      if (this.#programs.size <= MAX_CACHED_PROGRAMS && this.#bytes <= this.#maxBytes) break;
      this.delete(key);
      evicted.push(program);
    }
    return evicted;
  }
}

export type SavedPrograms = readonly [number | Program, Program][];

/** For all machines. */
const byContent = new ProgramCache<number>(MAX_SHARED_CODE_BYTES);

let rewriter = rewriteInSteps;

/** For the command line, which has a cache on disk. */
export function useRewriter(replacement: typeof rewriteInSteps): void {
  rewriter = replacement;
}

/** The programs that one machine has used lately. */
export class Programs {
  readonly loader = new Loader();
  /** By the stamp of their file. One with libraries has no file, and is its own key. */
  readonly #cache: ProgramCache<number | Program>;
  /** Those that this machine has put in `byContent`, with their keys there. */
  readonly #contributed = new WeakMap<Program, number>();
  readonly #garbage: Garbage;

  constructor(maxBytes: number, garbage: Garbage) {
    this.#cache = new ProgramCache(maxBytes);
    this.#garbage = garbage;
  }

  find(stamp: number): Program | undefined {
    return this.#cache.get(stamp);
  }

  save(): SavedPrograms {
    return this.#cache.entries();
  }

  /** Stamps that were given out since then will be given out again, for other files. */
  restore(saved: SavedPrograms): void {
    for (const [key] of this.#cache.entries()) this.#cache.delete(key);
    for (const [key, program] of saved) this.#cache.set(key, program);
  }

  /** It can be found until the next `trim`. Throws as `Loader.obtain` does. */
  load(job: number, stamp: number, bytes: Uint8Array): void {
    this.trim();
    const load = (source: Uint8Array) => this.#prepare(source);
    this.#cache.set(stamp, this.loader.obtain({ job, key: String(stamp), bytes, load }));
  }

  *#prepare(source: Uint8Array): Loading<Program> {
    const key = hash(source);
    const known = byContent.get(key);
    if (known && areEqual(known.source, source)) return known;
    this.noteRewriting(source);
    const { bytes, ...facts } = yield* rewriter(source);
    const program = { ...facts, source, libraries: [], module: yield bytes };
    this.#contributed.set(program, key);
    byContent.set(key, program);
    byContent.trim();
    return program;
  }

  /** Rewriting leaves garbage, even if it fails. */
  noteRewriting(bytes: Uint8Array): void {
    this.#garbage.add(bytes.length * CODE_BYTES_PER_BYTE);
  }

  /** What `program` has lately become by loading one more library. */
  extensionsOf(program: Program): Program[] {
    const { module, libraries } = program;
    return this.#cache
      .values()
      .filter(
        (other) =>
          other.module === module &&
          other.libraries.length === libraries.length + 1 &&
          other.libraries.at(-2) === libraries.at(-1),
      );
  }

  addExtension(program: Program): void {
    this.#cache.set(program, program);
    this.trim();
  }

  /** A machine leaves no more in the shared cache than its own holds. */
  trim(): void {
    for (const program of this.#cache.trim()) {
      const key = this.#contributed.get(program);
      if (key !== undefined) byContent.delete(key);
      this.#garbage.add(codeBytes(program));
    }
  }
}

export function hash(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let [sum, at] = [bytes.length, 0];
  for (; at + 4 <= bytes.length; at += 4)
    sum = Math.imul(sum ^ (sum >>> 15), 0x2c1b_3c6d) ^ view.getInt32(at);
  for (; at < bytes.length; at++) sum = Math.imul(sum, 31) ^ bytes[at]!;
  return sum;
}

export function areEqual(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}
