import { ForkboxError } from "../errors.ts";
import { type Rewritten, rewrite } from "../rewrite/rewrite.ts";
import type { Library } from "./libraries.ts";

/** A module that is rewritten and compiled. It holds no state, so machines can share it. */
export interface Program extends Omit<Rewritten, "bytes"> {
  readonly source: Uint8Array;
  readonly module: WebAssembly.Module;
  /** Loading a library makes another Program: see libraries.ts. */
  readonly libraries: readonly Library[];
}

const MAX_CACHED_PROGRAMS = 128;
const MAX_CACHED_BYTES = 32 << 20;

/** Keeps the programs that were used last. */
export class ProgramCache {
  readonly #programs = new Map<number, Program>();
  #bytes = 0;

  get(key: number): Program | undefined {
    const program = this.#programs.get(key);
    if (program) this.set(key, program);
    return program;
  }

  set(key: number, program: Program): void {
    this.#delete(key);
    for (const oldest of this.#programs.keys()) {
      if (this.#programs.size < MAX_CACHED_PROGRAMS && this.#bytes < MAX_CACHED_BYTES) break;
      this.#delete(oldest);
    }
    this.#programs.set(key, program);
    this.#bytes += program.source.length;
  }

  #delete(key: number): void {
    this.#bytes -= this.#programs.get(key)?.source.length ?? 0;
    this.#programs.delete(key);
  }
}

const byContent = new ProgramCache();

/** Throws a ForkboxError if the bytes are no program. */
export function loadProgram(bytes: Uint8Array): Program {
  const key = hash(bytes);
  const cached = byContent.get(key);
  if (cached && areEqual(cached.source, bytes)) return cached;

  const source = bytes.slice();
  const { bytes: rewritten, ...facts } = rewrite(source);
  const program = { ...facts, source, libraries: [], module: compileModule(rewritten) };
  byContent.set(key, program);
  return program;
}

export function compileModule(bytes: Uint8Array): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes as BufferSource);
  } catch (error) {
    const cause = (error as Error).message;
    throw new ForkboxError("LOAD", `the engine refuses the module once it is rewritten: ${cause}`);
  }
}

function hash(bytes: Uint8Array): number {
  let sum = bytes.length;
  for (let i = 0; i < bytes.length; i++) sum = (Math.imul(sum, 31) + bytes[i]!) | 0;
  return sum;
}

export function areEqual(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}
