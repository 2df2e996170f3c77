/** Parses and checks a module, and applies the passes that edit it before it is rewritten. */
import { Allowance, payForValues } from "./allowance.ts";
import { forValidation } from "./binary/edit.ts";
import { constant, refuseImport, type WasmModule } from "./binary/module.ts";
import { I32 } from "./binary/opcodes.ts";
import { parseModule } from "./binary/parse.ts";
import { addEntryFunctions } from "./entries.ts";
import { checkImports } from "./imports.ts";
import {
  checkData,
  describeLayout,
  fillTables,
  findStackPointer,
  type Layout,
  makeThreadLocalsMovable,
} from "./layout.ts";
import { LIMITS } from "./limits.ts";
import { linkLibrary, linkProgram, type Placement } from "./linking/link.ts";
import { allowLooseCalls } from "./loose-calls.ts";
import { checkLimit, refuse, refuseMalformed } from "./refuse.ts";
import { shareLocals } from "./share-locals.ts";
import { surveyFeatures } from "./survey.ts";

/** Where a library goes in its process. Its addresses become constants in its code. */
export interface LibraryPlace extends Placement {
  readonly firstTwin: number;
}

export interface Prepared {
  readonly source: Uint8Array;
  readonly module: WasmModule;
  readonly allowance: Allowance;
  /** The index of `__stack_pointer` in a program with our memory layout, whose addresses shift. */
  readonly stackPointer: number | undefined;
  /** The functions that the kernel enters, which it knows as the first twins. */
  readonly entries: readonly number[];
  readonly firstTwin: number;
  /** The address of the link table, or 0 in a program that cannot load libraries. */
  readonly linkTable: number;
}

export function prepareProgram(source: Uint8Array): Prepared & { layout: Layout } {
  const allowance = new Allowance(source.length);
  const module = parseValid(source, allowance);
  const stackPointer = findStackPointer(module);
  if (stackPointer !== undefined) {
    makeThreadLocalsMovable(module);
    allowLooseCalls(module, stackPointer);
  }
  const isDynamic =
    stackPointer !== undefined && module.imports.some(({ name }) => name === "library_load");
  const linkTable = isDynamic ? linkProgram(module) : 0;
  const unbound = isDynamic ? undefined : module.globals.find(({ imported }) => imported);
  if (unbound) refuseImport(unbound.imported!, "the program has no dynamic linker");
  checkImports(module);
  const layout = describeLayout(module, stackPointer);
  const entries = addEntryFunctions(module, stackPointer);
  return { source, module, allowance, stackPointer, entries, firstTwin: 0, linkTable, layout };
}

export function prepareLibrary(
  source: Uint8Array,
  place: LibraryPlace,
): Prepared & { table: Int32Array } {
  const allowance = new Allowance(source.length);
  const { module, table: linkTable, end } = parseLibrary(source, allowance, place);
  checkData(module, place.address, end);
  const table = fillTables(module, place.tableBase)[0]!;
  // The stack pointer is the only global that a library keeps.
  module.globals = [{ type: I32, mutable: true, ...constant(0) }];
  const { firstTwin } = place;
  return { source, module, allowance, stackPointer: 0, entries: [], firstTwin, linkTable, table };
}

/** How many bytes of memory a library needs, at an address that is a multiple of 16. */
export function measureLibrary(source: Uint8Array): number {
  return parseLibrary(source, new Allowance(source.length), { address: 0, tableBase: 0 }).end;
}

function parseValid(source: Uint8Array, allowance: Allowance, placement?: Placement): WasmModule {
  const module = parseModule(source, placement);
  shareLocals(module, allowance);
  payForValues(module, allowance);
  const plain = forValidation(source, module);
  if (WebAssembly.validate(plain as BufferSource)) return module;
  surveyFeatures(module); // If the cause is an unsupported feature, this refuses it by name.
  return refuseMalformed(engineComplaint(plain));
}

function parseLibrary(
  source: Uint8Array,
  allowance: Allowance,
  placement: Placement,
): { module: WasmModule; table: number; end: number } {
  const module = parseValid(source, allowance, placement);
  if (!module.importsMemory) refuse("not a shared library");
  checkLimit("bytes of data", module.linkInfo.dataBytes, LIMITS.libraryDataBytes);
  const linked = linkLibrary(module, placement);
  checkImports(module);
  return { module, ...linked };
}

function engineComplaint(source: Uint8Array): string {
  try {
    new WebAssembly.Module(source as BufferSource);
    return "the engine rejects it";
  } catch (error) {
    // The message may quote a name from the module.
    return (error as Error).message
      .replace(/^WebAssembly\.Module\(\): /, "")
      .replace(/\p{C}/gu, "?");
  }
}
