/**
 * The rewriter makes an ordinary module suspendable. In order:
 *
 *   prepare.ts         parse the module (binary/), bound its cost (allowance.ts), and edit it:
 *     share-locals.ts    merge the locals of a function that has very many
 *     linking/           make an ordinary module of a library, or of a program that loads them
 *     loose-calls.ts     let a C program call functions through the wrong type
 *   survey.ts          find the functions that can never suspend
 *   function/lower.ts  turn each function into steps, with all operands in locals at each site
 *   function/liveness.ts, body.ts, twin.ts   write it twice: once to call, once to resume
 *   assemble.ts        put the module together
 *
 * site-table.ts describes the result on request.
 */
import { assembleLibrary, assembleProgram } from "./assemble.ts";
import { type CodeIndex, ModuleBuilder } from "./builder.ts";
import { threadGlobals } from "./entries.ts";
import { addFunction } from "./function/add-function.ts";
import type { Layout } from "./layout.ts";
import { LIMITS } from "./limits.ts";
import { type LibraryPlace, type Prepared, prepareLibrary, prepareProgram } from "./prepare.ts";
import { checkLimit, refuseFeature } from "./refuse.ts";
import { FAST, type Variant } from "./variant.ts";
import { wordsIn } from "./words.ts";

/** The result of rewriting either a program or a library. */
export interface RewrittenModule extends Pick<Layout, "data"> {
  readonly bytes: Uint8Array;
  readonly index: CodeIndex;
  /** The address of the link table, or 0 in a program that cannot load libraries. */
  readonly linkTable: number;
  /**
   * How many entries of the function table and of the twin table are in use once this module is
   * loaded. The next library's entries start there.
   */
  readonly tableEntries: number;
  readonly twins: number;
}

export interface Rewritten extends RewrittenModule, Layout {
  /** How many words a thread needs for the mutable globals. */
  readonly globalWords: number;
  /** Whether each process needs tables and segments of its own. */
  readonly usesServedInstructions: boolean;
}

/** A computation that yields between functions, so that its caller can pause or abandon it. */
export type Steps<T> = Generator<undefined, T, unknown>;

export function finish<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** The result refers to `source`, which must not change afterwards. */
export function rewrite(source: Uint8Array, variant = FAST): Rewritten {
  return finish(rewriteInSteps(source, variant));
}

export function* rewriteInSteps(source: Uint8Array, variant = FAST): Steps<Rewritten> {
  const prepared = prepareProgram(source);
  const { layout, linkTable } = prepared;
  const builder = yield* build(prepared, variant);
  return {
    ...layout,
    ...assembleProgram(builder, layout.tables, linkTable !== 0),
    globalWords: threadGlobals(builder).reduce((sum, { type }) => sum + wordsIn(type), 0),
    usesServedInstructions: builder.survey.usesServedInstructions,
    linkTable,
    tableEntries: layout.tables[0]?.length ?? 0,
    twins: builder.twins.length,
  };
}

export function* rewriteLibrary(
  source: Uint8Array,
  place: LibraryPlace,
  variant = FAST,
): Steps<RewrittenModule> {
  const prepared = prepareLibrary(source, place);
  const { module, table, linkTable } = prepared;
  const builder = yield* build(prepared, variant);
  const twins = place.firstTwin + builder.twins.length;
  checkLimit("functions in a process", twins, LIMITS.twins);
  return {
    ...assembleLibrary(builder, table),
    data: module.data,
    linkTable,
    tableEntries: table.length,
    twins,
  };
}

function* build(prepared: Prepared, variant: Variant): Steps<ModuleBuilder> {
  yield;
  const builder = new ModuleBuilder(prepared, variant);
  const { module, linkTable } = prepared;
  if (linkTable !== 0 && (builder.survey.usesServedInstructions || module.tables.length > 1)) {
    refuseFeature("table and segment instructions in dynamically linked code");
  }
  for (const index of module.bodies.keys()) {
    yield;
    addFunction(builder, index);
  }
  return builder;
}
