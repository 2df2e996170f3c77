/**
 * The rewriter makes an ordinary module suspendable. In order:
 *
 *   binary/            parse the sections
 *   allowance.ts       bound the work and the output by the size of the module
 *   share-locals.ts    merge the locals of a function that has very many
 *   linking/           make an ordinary module of a library, or of a program that loads them
 *   loose-calls.ts     let a C program call functions through the wrong type
 *   survey.ts          find the functions that can never suspend
 *   function/lower.ts  turn each function into steps, with all operands in locals at each site
 *   function/liveness.ts, body.ts, twin.ts   write it twice: once to call, once to resume
 *   assemble.ts        put the module together
 */
import { Allowance, payForValues } from "./allowance.ts";
import { assembleLibrary, assembleProgram } from "./assemble.ts";
import { forValidation } from "./binary/edit.ts";
import { constant, refuseImport, type WasmModule } from "./binary/module.ts";
import { I32 } from "./binary/opcodes.ts";
import { parseModule } from "./binary/parse.ts";
import { ModuleBuilder } from "./builder.ts";
import { addEntryFunctions, threadGlobals } from "./entries.ts";
import { CheckedBody, UncheckedBody } from "./function/body.ts";
import { findSavedLocals } from "./function/liveness.ts";
import { lower } from "./function/lower.ts";
import { Twin } from "./function/twin.ts";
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
import { checkLimit, refuse, refuseFeature, refuseMalformed } from "./refuse.ts";
import { shareLocals } from "./share-locals.ts";
import { survey, surveyFeatures } from "./survey.ts";
import { addSyscallStub } from "./syscall-stub.ts";
import { wordsIn } from "./words.ts";

/** How much of the tables is in use, and so where the next library's part begins. */
export interface TableUse {
  readonly tableEntries: number;
  readonly twins: number;
}

export interface Rewritten extends Layout, TableUse {
  readonly bytes: Uint8Array;
  /** How many words a thread needs for the mutable globals. */
  readonly globalWords: number;
  /** Whether each process needs tables and segments of its own. */
  readonly usesServedInstructions: boolean;
  /** Its address, or 0 in a program that cannot load libraries. */
  readonly linkTable: number;
  /** Of this module's own twins, which are the last. */
  readonly twinNames: readonly string[];
  /** The system call that a stub's twin makes. */
  readonly twinCalls: ReadonlyMap<number, string>;
}

export type RewrittenLibrary = Pick<
  Rewritten,
  "bytes" | "data" | "linkTable" | "twinNames" | "twinCalls"
> &
  TableUse;

/** Work that yields between functions, where its caller may take a break or give up. */
export type Steps<T> = Generator<undefined, T, unknown>;

/** The result refers to `source`, which must not change afterwards. */
export function rewrite(source: Uint8Array): Rewritten {
  return finish(rewriteInSteps(source));
}

export function finish<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

export function* rewriteInSteps(source: Uint8Array): Steps<Rewritten> {
  const allowance = new Allowance(source.length);
  const module = parseValid(source, allowance);
  yield;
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
  const builder = yield* build(
    module,
    allowance,
    stackPointer,
    0,
    addEntryFunctions(module, stackPointer),
  );
  if (isDynamic) checkLinkable(builder);
  return {
    ...layout,
    bytes: assembleProgram(builder, layout.tables, isDynamic),
    globalWords: threadGlobals(builder).reduce((sum, { type }) => sum + wordsIn(type), 0),
    usesServedInstructions: builder.survey.usesServedInstructions,
    linkTable,
    tableEntries: layout.tables[0]?.length ?? 0,
    twins: builder.twins.length,
    twinNames: builder.twinNames,
    twinCalls: builder.twinCalls,
  };
}

/** How many bytes of memory a library needs, at an address that is a multiple of 16. */
export function measureLibrary(source: Uint8Array): number {
  return parseLibrary(source, new Allowance(source.length), { address: 0, tableBase: 0 }).end;
}

/** The library's addresses become constants in its code, so the result serves only this place. */
export function* rewriteLibrary(
  source: Uint8Array,
  address: number,
  used: TableUse,
): Steps<RewrittenLibrary> {
  const allowance = new Allowance(source.length);
  const {
    module,
    table: linkTable,
    end,
  } = parseLibrary(source, allowance, { address, tableBase: used.tableEntries });
  checkData(module, address, end);
  const table = fillTables(module, used.tableEntries)[0]!;
  module.globals = [{ type: I32, mutable: true, ...constant(0) }];
  const builder = yield* build(module, allowance, 0, used.twins, []);
  checkLinkable(builder);
  const twins = used.twins + builder.twins.length;
  checkLimit("functions in a process", twins, LIMITS.twins);
  return {
    bytes: assembleLibrary(builder, table),
    data: module.data,
    linkTable,
    tableEntries: table.length,
    twins,
    twinNames: builder.twinNames,
    twinCalls: builder.twinCalls,
  };
}

function parseValid(source: Uint8Array, allowance: Allowance, placement?: Placement): WasmModule {
  const module = parseModule(source, placement);
  shareLocals(module, allowance);
  payForValues(module, allowance);
  const plain = forValidation(source, module);
  if (WebAssembly.validate(plain as BufferSource)) return module;
  surveyFeatures(module); // This engine may just lack a feature that we can name.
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

function checkLinkable({ source, survey }: ModuleBuilder): void {
  if (survey.usesServedInstructions || source.tables.length > 1) {
    refuseFeature("table and segment instructions in dynamically linked code");
  }
}

/** The kernel knows the `entries` as twins 0 and 1. */
function* build(
  module: WasmModule,
  allowance: Allowance,
  stackPointer: number | undefined,
  firstTwin: number,
  entries: number[],
): Steps<ModuleBuilder> {
  yield;
  const builder = new ModuleBuilder(
    module,
    survey(module, stackPointer, entries),
    stackPointer,
    firstTwin,
    allowance,
  );
  const entryTwins = new Map(entries.map((index) => [index, builder.reserveTwin()]));
  for (const [index, body] of module.bodies.entries()) {
    yield;
    if (body) addFunction(builder, index, entryTwins.get(index));
    else addSyscallStub(builder, index);
  }
  return builder;
}

function addFunction(builder: ModuleBuilder, index: number, entryTwin: number | undefined): void {
  const lowered = lower(builder, index);
  const name = builder.source.names.get(index) ?? "";
  if (builder.survey.uncheckedCost.has(index)) {
    new UncheckedBody(builder, lowered, -1).write();
    builder.name(index, name);
    return;
  }
  const twin = entryTwin ?? builder.reserveTwin();
  findSavedLocals(lowered, builder.allowance);
  new CheckedBody(builder, lowered, twin).write();
  new Twin(builder, lowered, twin).write();
  builder.name(index, name, twin);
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
