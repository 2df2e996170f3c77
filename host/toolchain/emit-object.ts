/**
 * Makes an object in two stages, so that its cost follows the size of the source: clang writes
 * LLVM's IR, ir/ changes what would be expensive, and the back end compiles that.
 */
import { toText } from "./files.ts";
import { splitLongBlocks } from "./ir/long-blocks.ts";
import { hasManyBlocks, hurryLongFunctions, needsPlainBackEnd } from "./ir/long-functions.ts";
import { cutSparseVariables } from "./ir/sparse-arrays.ts";
import type { Workspace } from "./llvm.ts";
import { TOO_MUCH_OUTPUT } from "./zeros.ts";

const IR = "tmp/unit.ll";
/**
 * Turns off the slow pass that repairs loops with several entries, which only a `goto` or the like
 * creates. If the unit has such a loop, the back end fails an assertion, and the unit is compiled
 * again with the pass.
 */
const WITHOUT_LOOP_REPAIR = ["-mllvm", "-wasm-disable-fix-irreducible-control-flow-pass"];

/** Runs one of the driver's commands for clang. Returns whether it has succeeded. */
export async function runClang(workspace: Workspace, step: readonly string[]): Promise<boolean> {
  if (!step.includes("-emit-obj")) return workspace.attempt(step);
  const front = workspace.branch();
  const toIr = step.with(step.indexOf("-emit-obj"), "-emit-llvm").with(step.indexOf("-o") + 1, IR);
  const finish = (last: Workspace, said: string, succeeded: boolean): boolean => {
    workspace.adopt(last);
    workspace.stderr += said;
    return succeeded;
  };
  if (!(await front.attempt([...toIr, "-discard-value-names"]))) {
    // As text, a very long string takes three times as much as in an object.
    const isTooLong = front.stderr.endsWith(`${TOO_MUCH_OUTPUT}\n`);
    return isTooLong ? workspace.attempt(step) : finish(front, front.stderr, false);
  }

  const written = toText(front.files()[IR] ?? "");
  const ir = splitLongBlocks(hurryLongFunctions(cutSparseVariables(written)));
  // The driver puts the language and the source after the last `-x`.
  const toObject = step.toSpliced(
    step.lastIndexOf("-x"),
    3,
    "-disable-llvm-passes",
    "-x",
    "ir",
    IR,
  );
  if (needsPlainBackEnd(written)) toObject.push("-O0");
  const compile = async (command: readonly string[]) => {
    const back = front.branch({ [IR]: ir });
    return { back, succeeded: await back.attempt(command) };
  };
  const isLong = hasManyBlocks(written);
  let last = await compile(isLong ? [...toObject, ...WITHOUT_LOOP_REPAIR] : toObject);
  // The back end's diagnostics point into the source only when compiling in one stage, so do that.
  if (ir === written && (!last.succeeded || last.back.stderr)) return workspace.attempt(step);
  if (isLong && !last.succeeded) last = await compile(toObject);
  return finish(last.back, front.stderr + last.back.stderr, last.succeeded);
}
