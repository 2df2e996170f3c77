import { CODE_BYTES_PER_BYTE } from "../abi/constants/host.ts";
import type { LibraryPlace } from "../rewrite/prepare.ts";
import type { Rewritten, RewrittenModule } from "../rewrite/rewrite.ts";
import type { Variant } from "../rewrite/variant.ts";

/** A module that is rewritten and compiled. It holds no state, so machines can share it. */
export interface LoadedModule extends Omit<RewrittenModule, "bytes"> {
  readonly source: Uint8Array;
  readonly variant: Variant;
  readonly module: WebAssembly.Module;
  /** Only a library has one. */
  readonly place?: LibraryPlace;
}

export interface Program extends LoadedModule, Omit<Rewritten, "bytes"> {
  /** Loading a library makes another Program: see libraries.ts. */
  readonly libraries: readonly Library[];
}

export interface Library extends LoadedModule {
  readonly place: LibraryPlace;
}

/** The program itself or one of its libraries. A frame that the kernel has saved always has one. */
export function moduleOfTwin(program: Program, twin: number): LoadedModule {
  return twin < program.twins ? program : program.libraries.find(({ twins }) => twin < twins)!;
}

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
