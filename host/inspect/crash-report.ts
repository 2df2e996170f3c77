import { signalName } from "../abi/constants/signals.ts";
import { savedFrames } from "../kernel/frames.ts";
import type { Crash, Kernel } from "../kernel/kernel.ts";
import { STACK_OVERFLOW } from "../kernel/traps.ts";
import { backtrace, formatStack } from "./backtrace.ts";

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

export function describeCrash(kernel: Kernel, crash: Crash): string {
  const { pid, signal, space } = crash;
  const trap = CAUSES[crash.cause] ? undefined : crash.trap;
  const cause = CAUSES[crash.cause] ?? trap?.cause;
  const hint = crash.cause === TRAP_AFTER_DENIAL ? DENIAL_HINT : "";
  const stack = backtrace(kernel.spaces.programOf(space), savedFrames(kernel, crash), trap);
  return `forkbox: pid ${pid} was killed by ${signalName(signal)}: ${cause}${hint}\n${formatStack(stack)}`;
}
