import type { Rewritten, RewrittenLibrary } from "../rewrite/rewrite.ts";

/** A module that is rewritten and compiled. It holds no state, so machines can share it. */
export interface Program extends Omit<Rewritten, "bytes"> {
  readonly source: Uint8Array;
  readonly module: WebAssembly.Module;
  /** Loading a library makes another Program: see libraries.ts. */
  readonly libraries: readonly Library[];
}

export interface Library extends Omit<RewrittenLibrary, "bytes"> {
  readonly source: Uint8Array;
  readonly address: number;
  readonly module: WebAssembly.Module;
}

/** As in assembly/memory/code.ts. */
export const CODE_BYTES_PER_BYTE = 8;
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
