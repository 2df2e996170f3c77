import { codeBytes, type Program } from "./program.ts";

const MAX_CACHED_PROGRAMS = 128;

/** A cache of the most recently used programs. */
export class ProgramCache<Key> {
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

  /**
   * Evicts the least recently used programs until the cache is within its limits, and returns them.
   */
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
