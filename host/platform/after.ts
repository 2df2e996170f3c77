/** A longer delay overflows `setTimeout`. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/**
 * Calls `action` once `seconds` have passed, or never for Infinity. Returns a function that cancels
 * it.
 */
export function after(seconds: number, action: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const wait = (milliseconds: number): void => {
    const rest = milliseconds - MAX_DELAY_MS;
    timer = setTimeout(rest > 0 ? () => wait(rest) : action, Math.min(milliseconds, MAX_DELAY_MS));
  };
  if (seconds !== Infinity) wait(Math.max(0, Math.ceil(seconds * 1000)));
  return () => clearTimeout(timer);
}
