export const MILLISECOND = 1e6;
export const SECOND = 1e9;

/** A machine's only source of time. Times are in nanoseconds. */
export class Clock {
  readonly bootTime = Date.now() * MILLISECOND;
  readonly #origin = performance.now();

  uptime(): number {
    return (performance.now() - this.#origin) * MILLISECOND;
  }
}
