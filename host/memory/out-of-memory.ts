/**
 * Whether the engine has refused to allocate something. V8 and Safari throw a RangeError. Firefox
 * throws a bare string, or an InternalError.
 */
export function isOutOfMemory(error: unknown): boolean {
  if (error instanceof RangeError) return true;
  const message = error instanceof Error && error.name !== "ForkboxError" ? error.message : error;
  return typeof message === "string" && /out of memory|allocation size overflow/i.test(message);
}

export const OUT_OF_MEMORY = -1;

export function unlessOutOfMemory<T>(attempt: () => T): T | typeof OUT_OF_MEMORY {
  try {
    return attempt();
  } catch (error) {
    if (isOutOfMemory(error)) return OUT_OF_MEMORY;
    throw error;
  }
}
