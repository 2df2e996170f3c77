/** A machine's only source of time and entropy. Times are in nanoseconds. */
import { threadCpuTime } from "#platform";
import { CpuMeter } from "./cpu-meter.ts";
import { Random } from "./random.ts";

export const MILLISECOND = 1e6;
export const SECOND = 1e9;

export type Clock = RealClock | VirtualClock;

/** For all the machines on this thread. */
export const cpuMeter = new CpuMeter(threadCpuTime);

export class RealClock {
  readonly bootTime = Date.now() * MILLISECOND;
  readonly isVirtual = false;
  readonly end = Infinity;
  /** What `uptime` last returned. */
  latest = 0;
  readonly #origin = performance.now();
  #runTime = 0;
  #billedUntil = 0;

  uptime(): number {
    this.latest = (performance.now() - this.#origin) * MILLISECOND;
    return this.latest;
  }

  /** Starts counting CPU time for a thread that was dispatched at the `latest` uptime. */
  startRun(): void {
    this.#runTime = 0;
    this.#billedUntil = this.latest;
  }

  /** The CPU time that the thread has had, up to the uptime `now`. */
  runTime(now: number): number {
    this.#runTime += cpuMeter.bill(now - this.#billedUntil);
    this.#billedUntil = now;
    return this.#runTime;
  }

  fillRandom(bytes: Uint8Array): void {
    crypto.getRandomValues(bytes);
  }

  copy(): RealClock {
    return this;
  }
}

/** A seeded machine starts at some second of 2026. */
const EARLIEST_BOOT = Date.UTC(2026, 0, 1) * MILLISECOND;
const YEAR_SECONDS = 365 * 24 * 3600;
/**
 * The least that the clock jumps. Otherwise a timer with a period of a nanosecond would make a
 * short sleep take hours.
 */
const LEAST_SKIP = 1000;
const ENTROPY_SERIES = -1;

/** The clock of a seeded machine. It advances only by counted work and by skipping to a timer. */
export class VirtualClock {
  readonly isVirtual = true;
  readonly bootTime: number;
  /** After 146 years the kernel's sums of times would overflow. */
  readonly end = 2 ** 62;
  now: number;
  readonly #entropy: Random;
  #runStart = 0;

  private constructor(bootTime: number, now: number, entropy: Random) {
    this.bootTime = bootTime;
    this.now = now;
    this.#entropy = entropy;
  }

  static from(seed: number): VirtualClock {
    const entropy = Random.from(seed, ENTROPY_SERIES);
    return new VirtualClock(EARLIEST_BOOT + entropy.below(YEAR_SECONDS) * SECOND, 0, entropy);
  }

  uptime(): number {
    return this.now;
  }

  startRun(): void {
    this.#runStart = this.now;
  }

  runTime(now: number): number {
    return now - this.#runStart;
  }

  skipTo(time: number): void {
    this.now = Math.max(this.now + LEAST_SKIP, time);
  }

  fillRandom(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at++) bytes[at] = this.#entropy.below(256);
  }

  copy(): VirtualClock {
    return new VirtualClock(this.bootTime, this.now, this.#entropy.copy());
  }
}
