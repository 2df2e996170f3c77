/**
 * Turns time on the wall into CPU time, by leaving out the time in which the system ran something
 * else. Otherwise a program's verdict would depend on how busy the host is.
 *
 * The system's count is slow to read, and may move in steps of many milliseconds. So the meter keeps
 * an account: it is credited with what the system has counted, and guests' runs are paid out of it.
 */

/** A shorter stretch is taken at its face value. To lose the processor takes longer than this. */
const LONG_STRETCH = 100_000;
/** More than one step of the coarsest count. */
const MAX_BALANCE = 20_000_000;

export class CpuMeter {
  readonly #read: (() => number) | undefined;
  #balance = MAX_BALANCE;
  /** Undefined outside `measure`. */
  #lastReading: number | undefined;

  /** Without `read`, all time on the wall counts. Times are in nanoseconds. */
  constructor(read: (() => number) | undefined) {
    this.#read = read;
  }

  /** Only what the thread does within `work` is credited. */
  measure<T>(work: () => T): T {
    this.#lastReading = this.#read?.();
    try {
      return work();
    } finally {
      this.#credit();
      this.#balance = Math.min(this.#balance, MAX_BALANCE);
      this.#lastReading = undefined;
    }
  }

  /** How much of the stretch of time that has just passed was CPU time. */
  bill(wallTime: number): number {
    if (this.#lastReading === undefined) return wallTime;
    const isLong = wallTime >= LONG_STRETCH;
    if (isLong) this.#credit();
    const cpuTime = isLong ? Math.max(0, Math.min(wallTime, this.#balance)) : wallTime;
    this.#balance = Math.max(this.#balance - cpuTime, -MAX_BALANCE);
    return cpuTime;
  }

  #credit(): void {
    if (this.#lastReading === undefined) return;
    const reading = this.#read!();
    this.#balance += reading - this.#lastReading;
    this.#lastReading = reading;
  }
}
