import { Cause } from "../abi/constants/host.ts";
import { signalName } from "../abi/constants/signals.ts";
import { savedFrames } from "../kernel/frames.ts";
import type { Crash, Kernel } from "../kernel/kernel.ts";
import { STACK_OVERFLOW } from "../kernel/traps.ts";
import { backtrace, formatStack } from "./backtrace.ts";

/** A trap has a cause of its own. */
const CAUSES: Readonly<Record<number, string>> = {
  [Cause.StackOverflow]: STACK_OVERFLOW,
  [Cause.Raised]: "it raised the signal itself",
  [Cause.HandlerReturned]: "its handler returned, and the fault would only happen again",
  [Cause.StackDenied]: "there was no memory for its stack",
};

const DENIAL_HINT = ", after it had run out of memory (did malloc return NULL?)";

export function describeCrash(kernel: Kernel, crash: Crash): string {
  const { pid, signal, space } = crash;
  const trap = CAUSES[crash.cause] ? undefined : crash.trap;
  const cause = CAUSES[crash.cause] ?? trap?.cause;
  const hint = crash.cause === Cause.TrapAfterDenial ? DENIAL_HINT : "";
  const stack = backtrace(kernel.spaces.programOf(space), savedFrames(kernel, crash), trap);
  return `forkbox: pid ${pid} was killed by ${signalName(signal)}: ${cause}${hint}\n${formatStack(stack)}`;
}
