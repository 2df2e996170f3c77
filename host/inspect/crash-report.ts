import { signalName } from "../abi/constants/signals.ts";
import type { Crash } from "../kernel/kernel.ts";
import { STACK_OVERFLOW } from "../kernel/traps.ts";
import type { Program } from "../programs/program.ts";

/** So many frames in a row of one function. */
type FrameRun = [name: string, count: number];

const MAX_LINES = 24;
/** Clang renames `main` after its parameters. */
const MAIN = /^(__original_main|__main_argc_argv|__main_void)$/;

/** By `Cause` in assembly/signal/fault.ts. A trap has a cause of its own. */
const CAUSES = [
  undefined,
  STACK_OVERFLOW,
  "it raised the signal itself",
  "its handler returned, and the fault would only happen again",
  "there was no memory for its stack",
];

const TRAP_AFTER_DENIAL = 5;
const DENIAL_HINT = ", after it had run out of memory (did malloc return NULL?)";

/** `words` are pairs of a twin and a count. */
function savedFrames(program: Program, words: Uint32Array): FrameRun[] {
  return Array.from({ length: words.length / 2 }, (_, i) => {
    const twin = words[2 * i]!;
    const module = [program, ...program.libraries].find(({ twins }) => twin < twins)!;
    return [module.twinNames.at(twin - module.twins)!, words[2 * i + 1]!];
  });
}

export function describeCrash({
  pid,
  signal,
  cause: causeCode,
  program,
  trap: lastTrap,
  frames,
}: Crash): string {
  const saved = savedFrames(program, frames);
  const trap = CAUSES[causeCode] ? undefined : lastTrap;
  const hint = causeCode === TRAP_AFTER_DENIAL ? DENIAL_HINT : "";
  const cause = (CAUSES[causeCode] ?? trap?.cause) + hint;
  const runs: FrameRun[] = [];
  const running = (trap?.functions ?? []).map((name): FrameRun => [name, 1]);
  const gap: FrameRun[] = trap?.isCutShort ? [["…", 1]] : [];
  for (const [found, count] of [...running, ...gap, ...saved]) {
    const name = MAIN.test(found) ? "main" : found;
    const last = runs.at(-1);
    // The start-up code is of no interest, nor are the functions that the rewriter adds.
    if (last?.[0] === "main" && name !== "main") break;
    if (name === "" || (name === "main" && last?.[0] === name)) continue;
    if (last?.[0] === name) last[1] += count;
    else runs.push([name, count]);
  }
  const lines = runs.map(
    ([name, count]) => `    at ${name}${count > 1 ? ` (${count} calls)` : ""}\n`,
  );
  if (lines.length > MAX_LINES) lines.splice(MAX_LINES, Infinity, "    at …\n");
  return `forkbox: pid ${pid} was killed by ${signalName(signal)}: ${cause}\n${lines.join("")}`;
}
