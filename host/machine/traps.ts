import { Signal } from "../abi/constants.ts";

/** The signal that hardware would raise. Engines tell traps apart only in their messages. */
export function signalForTrap(error: unknown): number | undefined {
  if (!(error instanceof Error)) return undefined;
  // The engine's own stack has overflowed. Firefox has a class of its own for that.
  if (error instanceof RangeError || error.name === "InternalError") return Signal.SIGSEGV;
  if (!(error instanceof WebAssembly.RuntimeError)) return undefined;
  if (/unreachable/i.test(error.message)) return Signal.SIGILL;
  const isArithmetic = /by zero|unrepresentable|integer overflow|conversion|trunc/i;
  return isArithmetic.test(error.message) ? Signal.SIGFPE : Signal.SIGSEGV;
}
