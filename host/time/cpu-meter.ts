/**
 * Turns wall-clock time into CPU time, by leaving out the time in which the operating system ran
 * something else. Otherwise a program's CPU limit would depend on how busy the host is.
 *
 * The system's CPU counter is slow to read, and may advance in steps of many milliseconds. So the
 * meter keeps a balance: it adds what the system has counted, and subtracts what it bills to
 * guests.
 */

/**
 * A shorter interval is billed in full, because being descheduled would have taken longer than
 * this.
 */
const LONG_STRETCH = 100_000;
/** The bound on the balance, which is more than one step of the coarsest system counter. */
const MAX_BALANCE = 20_000_000;

export class CpuMeter {
  readonly #read: (() => number) | undefined;
  #balance = MAX_BALANCE;
  /** Undefined outside `measure`. */
  #lastReading: number | undefined;

  /**
   * `read` returns the thread's CPU time. Without it, all wall-clock time counts. Times are in
   * nanoseconds.
   */
  constructor(read: (() => number) | undefined) {
    this.#read = read;
  }

  /** Runs `work`. Only CPU time that is used inside it is added to the balance. */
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

  /** Returns how much of the interval that has just passed was CPU time. */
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
