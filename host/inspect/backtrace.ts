/** Turns a thread's frames into the functions, files and lines that the user wrote. */
import type { SavedFrame } from "../kernel/frames.ts";
import type { Trap } from "../kernel/traps.ts";
import { type Description, describe } from "../programs/description.ts";
import { type LoadedModule, moduleOfTwin, type Program } from "../programs/program.ts";
import type { StackFrame } from "../results.ts";
import type { RunningFrame } from "../rewrite/names.ts";
import { SYSROOT } from "../toolchain/flags.ts";

interface Frame extends StackFrame {
  readonly isUsers: boolean;
}

const MAX_SHOWN = 24;
/** The most frames that are examined, where repeats of a frame in a row count as one. */
const MAX_EXAMINED = 200;
/** It stands for frames that are left out. */
const GAP: Frame = { function: "…", calls: 1, isUsers: true };
/** Clang renames `main` according to its parameters. */
const MAIN = /^(__original_main|__main_argc_argv|__main_void)$/;
/** Our start-up code is linked before the user's, and has no debug information. */
const START_UP = /^(_start$|__(forkbox|wasm)_)/;
const SYSTEM_FOLDERS = ["/usr/include/", `/${SYSROOT}/`].flatMap((it) => [it, it.slice(1)]);

/**
 * Builds a backtrace, innermost first. After a trap, the frames that were running come before the
 * `saved` ones.
 */
export function backtrace(
  program: Program,
  saved: Iterable<SavedFrame>,
  trap?: Trap,
): StackFrame[] {
  const running = (trap?.frames ?? []).filter((_, at, all) => !isTwinPart(program, all[at - 1]));
  const frames = running.flatMap((frame) => runningFrames(program, frame));
  if (trap?.isCutShort) frames.push(GAP);
  const [runs, isComplete] = runsOf(saved);
  for (const { twin, site, calls } of runs) {
    const module = moduleOfTwin(program, twin);
    const index = module.index.functionOfTwin[twin - module.index.firstTwin]!;
    frames.push(...framesOf(module, index, calls, ({ sites }) => sites.site(index, site)?.offset));
  }
  if (!isComplete) frames.push(GAP);
  const shown = joinRepeats(foldLibraries(upToMain(frames)));
  if (shown.length > MAX_SHOWN) shown.splice(MAX_SHOWN, Infinity, GAP);
  return shown.map(({ isUsers: _, ...frame }) => frame);
}

/** Each line is indented, and ends with a newline. */
export function formatStack(stack: readonly StackFrame[], indent = "    "): string {
  const lines = stack.map(({ function: name, file, line, calls }) => {
    const place = file === undefined ? "" : ` (${file}:${line})`;
    return `${indent}at ${name}${place}${calls > 1 ? ` (${calls} calls)` : ""}\n`;
  });
  return lines.join("");
}

/** Merges equal frames in a row, so that a deep recursion is looked up only once. */
function runsOf(saved: Iterable<SavedFrame>) {
  const runs: { twin: number; site: number; calls: number }[] = [];
  for (const { twin, site } of saved) {
    const last = runs.at(-1);
    if (last?.twin === twin && last.site === site) last.calls++;
    else if (runs.length === MAX_EXAMINED) return [runs, false] as const;
    else runs.push({ twin, site, calls: 1 });
  }
  return [runs, true] as const;
}

/**
 * Whether a frame is in one of the parts of a long twin. If so, its caller belongs to the same call
 * of the user's function, and is left out.
 */
function isTwinPart(program: Program, frame: RunningFrame | undefined): boolean {
  if (!frame) return false;
  const { owners, functionOfTwin } = moduleOfTwin(program, frame.firstTwin).index;
  // All bodies come first, and a twin comes after its parts.
  const isBody = frame.position < functionOfTwin.length;
  return !isBody && owners.includes(owners[frame.position]!, frame.position + 1);
}

function runningFrames(program: Program, frame: RunningFrame): Frame[] {
  const module = moduleOfTwin(program, frame.firstTwin);
  const index = module.index.owners[frame.position]!;
  return framesOf(module, index, 1, ({ sites }) => sites.originalOffset(frame));
}

/**
 * Returns the C frames for one wasm frame: several where calls were inlined, and none for a
 * function that the rewriter generated.
 */
function framesOf(
  module: LoadedModule,
  index: number,
  calls: number,
  findOffset: (description: Description) => number | undefined,
): Frame[] {
  const { names, importNames, endOfUserCode } = module.index;
  const symbol = names.get(index);
  // An import is a stub for a system call, or for a function of a library.
  if (!symbol || index < importNames.length) return [];
  const name = MAIN.test(symbol) ? "main" : symbol;
  const description = describe(module);
  const { debugInfo } = description;
  const offset = debugInfo.units.length > 0 ? findOffset(description) : undefined;
  const places = offset === undefined ? [] : debugInfo.placesAt(offset);
  if (places.length === 0) {
    return [{ function: name, calls, isUsers: index < endOfUserCode && !START_UP.test(name) }];
  }
  return places.map(({ inlined, file, line }) => {
    const isUsers = !SYSTEM_FOLDERS.some((folder) => file.startsWith(folder));
    return { function: inlined ?? name, ...(isUsers && { file, line }), calls, isUsers };
  });
}

/** Drops the start-up code that calls `main`, some of which is also named `main`. */
function upToMain(frames: readonly Frame[]): readonly Frame[] {
  const isMain = (frame: Frame | undefined) => frame?.function === "main";
  const first = frames.findIndex(isMain);
  const last = frames.findLastIndex((frame) => isMain(frame) && frame.file !== undefined);
  return first < 0 ? frames : frames.slice(0, Math.max(first, last) + 1);
}

/** Of consecutive library frames, keeps only the function that the user's code called. */
function foldLibraries(frames: readonly Frame[]): readonly Frame[] {
  if (!frames.some(({ isUsers }) => isUsers)) return frames;
  return frames.filter((frame, at) => frame.isUsers || frames[at + 1]?.isUsers);
}

function joinRepeats(frames: readonly Frame[]): Frame[] {
  const joined: Frame[] = [];
  for (const frame of frames) {
    const last = joined.at(-1);
    const isSame =
      last?.function === frame.function && last.file === frame.file && last.line === frame.line;
    if (isSame) joined[joined.length - 1] = { ...last, calls: last.calls + frame.calls };
    else joined.push(frame);
  }
  return joined;
}
