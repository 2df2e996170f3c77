/**
 * The rewriter makes an ordinary module suspendable. In order:
 *
 *   binary/            parse the sections
 *   survey.ts          find the functions that can never suspend
 *   function/lower.ts  turn each function into steps, with all operands in locals at each site
 *   function/liveness.ts, body.ts, twin.ts   write it twice: once to call, once to resume
 *   assemble.ts        put the module together
 */
import { assemble } from "./assemble.ts";
import { parseModule } from "./binary/module.ts";
import { ModuleBuilder } from "./builder.ts";
import { addEntryFunctions, threadGlobals } from "./entries.ts";
import { CheckedBody, UncheckedBody } from "./function/body.ts";
import { findSavedLocals } from "./function/liveness.ts";
import { lower } from "./function/lower.ts";
import { Twin } from "./function/twin.ts";
import { checkImports } from "./imports.ts";
import { describeLayout, findStackPointer, type Layout } from "./layout.ts";
import { refuseMalformed } from "./refuse.ts";
import { survey, surveyFeatures } from "./survey.ts";
import { addSyscallStub } from "./syscall-stub.ts";
import { wordsIn } from "./words.ts";

export interface Rewritten extends Layout {
  readonly bytes: Uint8Array;
  /** How many words a thread needs for the mutable globals. */
  readonly globalWords: number;
  /** Whether each process needs tables and segments of its own. */
  readonly usesServedInstructions: boolean;
}

/** The result refers to `source`, which must not change afterwards. */
export function rewrite(source: Uint8Array): Rewritten {
  const module = parseModule(source);
  if (!WebAssembly.validate(source as BufferSource)) {
    surveyFeatures(module); // This engine may just lack a feature that we can name.
    refuseMalformed(engineComplaint(source));
  }
  checkImports(module);
  const stackPointer = findStackPointer(module);
  const layout = describeLayout(module, stackPointer);
  const entries = addEntryFunctions(module, stackPointer);
  const builder = new ModuleBuilder(module, survey(module, stackPointer, entries), stackPointer);

  // The kernel knows the entries as twins 0 and 1.
  const entryTwins = new Map(entries.map((index) => [index, builder.reserveTwin()]));
  for (const index of module.signatures.keys()) {
    if (index < module.imports.length) addSyscallStub(builder, index);
    else addFunction(builder, index, entryTwins.get(index));
  }
  return {
    ...layout,
    bytes: assemble(builder, layout.tables),
    globalWords: threadGlobals(builder).reduce((sum, { type }) => sum + wordsIn(type), 0),
    usesServedInstructions: builder.survey.usesServedInstructions,
  };
}

function addFunction(builder: ModuleBuilder, index: number, entryTwin: number | undefined): void {
  const lowered = lower(builder, index);
  if (builder.survey.uncheckedCost.has(index)) {
    new UncheckedBody(builder, lowered, -1).write();
    return;
  }
  const twin = entryTwin ?? builder.reserveTwin();
  findSavedLocals(lowered);
  new CheckedBody(builder, lowered, twin).write();
  new Twin(builder, lowered, twin).write();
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
