import { CODE_BYTES_PER_BYTE } from "../abi/constants/host.ts";
import type { LibraryPlace } from "../rewrite/prepare.ts";
import type { Rewritten, RewrittenModule } from "../rewrite/rewrite.ts";
import type { Variant } from "../rewrite/variant.ts";

/** A module that is rewritten and compiled. It holds no state, so machines can share it. */
export interface LoadedModule extends Omit<RewrittenModule, "bytes"> {
  readonly source: Uint8Array;
  readonly variant: Variant;
  readonly module: WebAssembly.Module;
  /** Where a library is in its process. Undefined for a program. */
  readonly place?: LibraryPlace;
}

export interface Program extends LoadedModule, Omit<Rewritten, "bytes"> {
  /** Loading a library makes another Program: see libraries.ts. */
  readonly libraries: readonly Library[];
}

export interface Library extends LoadedModule {
  readonly place: LibraryPlace;
}

/**
 * Returns the module that defines a twin: the program or one of its libraries. The twin must exist,
 * as that of a saved frame always does.
 */
export function moduleOfTwin(program: Program, twin: number): LoadedModule {
  return twin < program.twins ? program : program.libraries.find(({ twins }) => twin < twins)!;
}

const TABLE_ENTRY_BYTES = 32;

/** Estimates the memory for a program's compiled code, which all its instances share. */
export function codeBytes({ source, libraries }: Program): number {
  const length = libraries.reduce((sum, library) => sum + library.source.length, source.length);
  return length * CODE_BYTES_PER_BYTE;
}

/** Estimates the memory that each instance needs for its tables. */
export function instanceBytes({ tables, twins }: Program): number {
  return tables.reduce((sum, table) => sum + table.length, twins) * TABLE_ENTRY_BYTES;
}
