import { Signal } from "../abi/constants/signals.ts";
import { framesInStack, type RunningFrame } from "../rewrite/names.ts";

export interface Trap {
  /** The signal that the same fault would raise on real hardware. */
  readonly signal: number;
  readonly cause: string;
  /** The frames that were running, the innermost first. */
  readonly frames: readonly RunningFrame[];
  readonly isCutShort: boolean;
}

/** How many frames V8 is asked to record. */
export const STACK_TRACE_LIMIT = 100;

export const STACK_OVERFLOW = "stack overflow";

/** Engines tell traps apart only by their messages. The first pattern that matches is used. */
const KINDS: readonly [message: RegExp, signal: number, cause: string][] = [
  [
    /unreachable/i,
    Signal.SIGILL,
    "it reached a trap, or code that the compiler took to be unreachable",
  ],
  [/by zero/i, Signal.SIGFPE, "integer division by zero"],
  [/unrepresentable|overflow|conversion|trunc/i, Signal.SIGFPE, "integer overflow"],
  [
    /table|signature|indirect|null/i,
    Signal.SIGSEGV,
    "a call through a NULL or invalid function pointer",
  ],
  [/unaligned/i, Signal.SIGBUS, "an atomic access to a misaligned address"],
  [/^/, Signal.SIGSEGV, "a read or write through a NULL or invalid pointer"],
];

/**
 * Describes an error as a trap. Returns undefined for an error that guest code cannot have caused.
 */
export function describeTrap(error: unknown): Trap | undefined {
  if (!(error instanceof Error)) return undefined;
  const stack = error.stack ?? "";
  const running = {
    frames: framesInStack(stack),
    isCutShort: stack.split("\n").length > STACK_TRACE_LIMIT,
  };
  // The engine's own stack has overflowed. Firefox has a class of its own for that.
  if (error instanceof RangeError || error.name === "InternalError") {
    return { signal: Signal.SIGSEGV, cause: STACK_OVERFLOW, ...running };
  }
  if (!(error instanceof WebAssembly.RuntimeError)) return undefined;
  const [, signal, cause] = KINDS.find(([message]) => message.test(error.message))!;
  return { signal, cause, ...running };
}
