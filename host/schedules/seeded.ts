import type { VirtualClock } from "../time/clock.ts";
import { Random } from "../time/random.ts";
import type { Processor } from "./processor.ts";
import type { Schedule, Verdict } from "./schedule.ts";

/**
 * The chance, in percent, that the thread which has just run is chosen again. Each seed picks one.
 */
const LOYALTIES = [0, 50, 90, 98];
/** The bounds of a run's fuel, as exponents of two. */
const [LEAST_FUEL, MOST_FUEL] = [4, 20];
const MOST_HOPS = 8;

interface State {
  readonly loyalty: number;
  thread: number;
  /** How many more runs with no fuel the thread gets. Each such run ends at its next fuel check. */
  hops: number;
  /** The fuel of a run that has to be tried again. */
  stalledFuel?: number;
}

/**
 * Picks a thread at random after every system call, and preempts after random amounts of work, from
 * a single fuel check to a whole turn.
 */
export class SeededSchedule implements Schedule {
  readonly #random: Random;
  readonly #state: State;

  private constructor(random: Random, state: State) {
    this.#random = random;
    this.#state = state;
  }

  /**
   * `sample` selects one of many schedules for a seed. A search tries many, and a plain run uses 0.
   */
  static from(seed: number, sample = 0): SeededSchedule {
    const random = Random.from(seed, sample);
    const loyalty = LOYALTIES[random.below(LOYALTIES.length)]!;
    return new SeededSchedule(random, { loyalty, thread: 0, hops: 0 });
  }

  advance(processor: Processor): boolean {
    const { exports, clock } = processor.kernel;
    const [random, state] = [this.#random, this.#state];
    exports.expireTimersAt(clock.uptime());
    const count = exports.runnableCount();
    if (count === 0) return false;

    const mayGoOn = exports.isRunnable(state.thread);
    let fuel = 0;
    if (mayGoOn && state.stalledFuel !== undefined) {
      fuel = state.stalledFuel;
    } else if (mayGoOn && state.hops > 0) {
      state.hops--;
    } else {
      const goesOn = mayGoOn && random.below(100) < state.loyalty;
      if (!goesOn) state.thread = exports.runnableAt(random.below(count));
      state.hops = 0;
      if (count === 1) fuel = 1 << MOST_FUEL;
      else if (random.below(2)) fuel = random.ofAnySize(LEAST_FUEL, MOST_FUEL);
      else state.hops = random.ofAnySize(0, MOST_HOPS) - 1;
    }
    state.stalledFuel = processor.runThread(state.thread, fuel) ? undefined : fuel;
    return true;
  }

  judge(): Verdict {
    this.#state.hops = 0;
    return "suspend";
  }

  onWork({ kernel }: Processor, work: number): void {
    const clock = kernel.clock as VirtualClock;
    // After years of virtual time, adding a few nanoseconds would be lost in floating-point
    // rounding.
    clock.now += Math.max(work, clock.now * Number.EPSILON);
  }

  copy(): SeededSchedule {
    return new SeededSchedule(this.#random.copy(), { ...this.#state });
  }
}
