/** Puts in plain words why one of LLVM's tools has stopped without exiting. */

/** What the linker says of an object whose variables pass 2 GiB. */
const ADDRESS_OVERFLOW = /^LLVM ERROR: LEB is outside Varint32 range\n/m;
const OUT_OF_MEMORY =
  /out of memory|allocation failed|bad_alloc|could not allocate|cannot allocate/i;
/** What LLVM prints when it runs out of memory. */
const ALLOCATION_FAILURE =
  /^(LLVM ERROR: out of memory\n.*|.*bad_alloc was thrown.*|libc\+\+abi: .*bad_alloc.*)\n?$/m;
/** Firefox says the second, in an InternalError. */
const STACK_OVERFLOW = /call stack size|too much recursion/i;
/** An overflow of the stack that the compiler keeps in wasm memory shows as this trap. */
const OUT_OF_BOUNDS = /out of bounds/i;

const NO_MEMORY =
  "the compiler has run out of memory: the source, or what it expands to, is too large";
export const TOO_MUCH_DATA =
  "the program's global and static variables are too large: a process has 2 GiB of memory at most";
const TOO_DEEP =
  "the source is nested too deeply: split its longest expression or chain of statements";

/**
 * Returns what the tool has said, with the cause of its crash added.
 * Returns undefined if `error` is no crash, as when the tool could not be loaded.
 */
export function explainCrash(error: unknown, said: string): string | undefined {
  // Firefox throws a plain string when it is out of memory.
  const message = error instanceof Error ? error.message : String(error);
  const diagnostics = said.replace(ALLOCATION_FAILURE, "").replace(ADDRESS_OVERFLOW, "");
  const report = (cause: string) => `${diagnostics}cc: error: ${cause}\n`;
  if (ADDRESS_OVERFLOW.test(said)) return report(TOO_MUCH_DATA);
  if (STACK_OVERFLOW.test(message)) return report(TOO_DEEP);
  if (OUT_OF_MEMORY.test(message) || ALLOCATION_FAILURE.test(said)) return report(NO_MEMORY);
  if (OUT_OF_BOUNDS.test(message) && error instanceof WebAssembly.RuntimeError)
    return report(`the compiler crashed, most likely because ${TOO_DEEP}`);
  const isCrash = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
  return isCrash ? report(`the compiler crashed: ${message}`) : undefined;
}
