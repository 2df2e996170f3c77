import { CODE_BYTES_PER_BYTE } from "../abi/constants/host.ts";
import { areEqual, hash } from "../bytes.ts";
import type { Garbage } from "../memory/garbage.ts";
import { rewriteInSteps } from "../rewrite/rewrite.ts";
import { FAST } from "../rewrite/variant.ts";
import { Loader, type Loading } from "./loader.ts";
import { codeBytes, type Program } from "./program.ts";
import { ProgramCache } from "./program-cache.ts";

const MAX_SHARED_CODE_BYTES = 256 << 20;

export type SavedPrograms = readonly [number | Program, Program][];

/** A cache that all machines share, keyed by a hash of the program's file. */
const byContent = new ProgramCache<number>(MAX_SHARED_CODE_BYTES);

/** The programs that one machine has used lately. */
export class Programs {
  readonly loader = new Loader();
  /**
   * Keyed by the stamp of the program's file. A program with libraries has no file, and is its own
   * key.
   */
  readonly #cache: ProgramCache<number | Program>;
  /** The programs that this machine has put in `byContent`, with their keys there. */
  readonly #contributed = new WeakMap<Program, number>();
  readonly #garbage: Garbage;
  readonly #rewrite: typeof rewriteInSteps;

  constructor(maxBytes: number, garbage: Garbage, rewrite = rewriteInSteps) {
    this.#rewrite = rewrite;
    this.#cache = new ProgramCache(maxBytes);
    this.#garbage = garbage;
  }

  find(stamp: number): Program | undefined {
    return this.#cache.get(stamp);
  }

  save(): SavedPrograms {
    return this.#cache.entries();
  }

  /**
   * Replaces the whole cache, because stamps issued since the save will be reused for other files.
   */
  restore(saved: SavedPrograms): void {
    for (const [key] of this.#cache.entries()) this.#cache.delete(key);
    for (const [key, program] of saved) this.#cache.set(key, program);
  }

  /**
   * Loads a program, which `find` then returns at least until the next `trim`. Throws as
   * `Loader.obtain` does.
   */
  load(commandId: number, stamp: number, bytes: Uint8Array): void {
    this.trim();
    const load = (source: Uint8Array) => this.#prepare(source);
    this.#cache.set(stamp, this.loader.obtain({ commandId, key: String(stamp), bytes, load }));
  }

  *#prepare(source: Uint8Array): Loading<Program> {
    const key = hash(source);
    const known = byContent.get(key);
    if (known && areEqual(known.source, source)) return known;
    this.noteRewriting(source);
    const { bytes, ...facts } = yield* this.#rewrite(source);
    const program = { ...facts, source, variant: FAST, libraries: [], module: yield bytes };
    this.#contributed.set(program, key);
    byContent.set(key, program);
    byContent.trim();
    return program;
  }

  /** Counts the garbage that rewriting a module leaves, whether or not it succeeds. */
  noteRewriting(bytes: Uint8Array): void {
    this.#garbage.add(bytes.length * CODE_BYTES_PER_BYTE);
  }

  /** Returns the cached programs that are `program` with exactly one more library. */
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

  /**
   * Trims this machine's cache. An evicted program that this machine added to the shared cache is
   * removed there too, so a machine keeps no more code alive than its own cache holds.
   */
  trim(): void {
    for (const program of this.#cache.trim()) {
      const key = this.#contributed.get(program);
      if (key !== undefined) byContent.delete(key);
      this.#garbage.add(codeBytes(program));
    }
  }
}
