import type { VirtualClock } from "../time/clock.ts";
import { Random } from "../time/random.ts";
import type { Processor } from "./processor.ts";
import type { Schedule, Verdict } from "./schedule.ts";

/** In percent, how often the thread that has just run goes on. Each seed has one of these. */
const LOYALTIES = [0, 50, 90, 98];
/** Powers of two. */
const [LEAST_FUEL, MOST_FUEL] = [4, 20];
const MOST_HOPS = 8;

interface State {
  readonly loyalty: number;
  thread: number;
  /** How many more runs of no fuel the thread gets. Each takes it to its next check of the fuel. */
  hops: number;
  /** The fuel of a run that has to be tried again. */
  stalledFuel?: number;
}

/** Chooses anew after every call, and preempts at distances of every size, down to the least. */
export class SeededSchedule implements Schedule {
  readonly #random: Random;
  readonly #state: State;

  private constructor(random: Random, state: State) {
    this.#random = random;
    this.#state = state;
  }

  /** A search tries many samples of one seed. A plain run is sample 0. */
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
    // After a sleep of years, a few nanoseconds would be lost in the rounding.
    clock.now += Math.max(work, clock.now * Number.EPSILON);
  }

  copy(): SeededSchedule {
    return new SeededSchedule(this.#random.copy(), { ...this.#state });
  }
}
