import { MAX_RUN_FUEL } from "../abi/constants/host.ts";
import { ForkboxError } from "../errors.ts";
import type { CallArguments } from "../kernel/guest-imports.ts";
import type { Deviation } from "../protocol/token.ts";
import type { Processor } from "./processor.ts";
import type { Schedule, Verdict } from "./schedule.ts";

/** A thread id that stands for the clock: its step lets time pass until the next timer. */
export const TIME = 0;

/**
 * Calls that do not end a step, because no other process can observe them or change their results.
 * Reading the clock is one, since it stands still while any thread can run.
 */
const PRIVATE = new Set(
  `
  args_get args_sizes_get environ_get environ_sizes_get getpid gettid getresuid getresgid getgroups
  clock_res_get clock_time_get clock_gettime clock_getres setjmp sigsetjmp check_range link_table
  set_robust_list sigaltstack getrlimit umask`
    .trim()
    .split(/\s+/),
);

const RUN_FUEL = MAX_RUN_FUEL;
/** A step also ends once the thread has used this much fuel without a call. */
const MAX_STEP_WORK = 1 << 24;
/**
 * The most steps that a thread makes in a row by default, so that one which polls lets others run.
 */
const MAX_STREAK = 64;

/**
 * Runs threads one step at a time. A step is what a thread computes up to and including one call
 * that others could observe. A step takes no time: the clock moves only when nothing can run.
 */
export class SteppedSchedule implements Schedule {
  /** Called just before each call that others could observe. */
  onCall: ((name: string, args: CallArguments) => void) | undefined;
  #state = { steps: 0, thread: TIME, streak: 0, deviated: 0, workLeft: 0, isStalled: false };
  readonly #deviations: readonly Deviation[];
  #hasCalled = false;

  constructor(deviations: readonly Deviation[] = []) {
    this.#deviations = deviations;
  }

  /**
   * Returns the threads that could make the next step, in order of id, or [TIME] if only a timer
   * can.
   */
  options({ kernel }: Processor): number[] {
    const { exports } = kernel;
    const count = exports.runnableCount();
    if (count === 0) return kernel.nextDeadline() === Infinity ? [] : [TIME];
    const threads: number[] = [];
    for (let place = 0; place < count; place++) threads.push(exports.runnableAt(place));
    return threads.sort((a, b) => a - b);
  }

  /**
   * The default choice: the last thread again, or the next in order if it cannot run or has had its
   * streak.
   */
  usualOf(options: readonly number[]): number {
    const { thread, streak } = this.#state;
    if (streak < MAX_STREAK && options.includes(thread)) return thread;
    return options.find((other) => other > thread) ?? options[0]!;
  }

  step(processor: Processor, thread: number): void {
    const { exports, clock } = processor.kernel;
    const state = this.#state;
    state.steps++;
    state.streak = thread === state.thread ? state.streak + 1 : 1;
    state.thread = thread;
    if (thread === TIME) {
      processor.kernel.skipToDeadline();
      exports.expireTimersAt(clock.uptime());
      return;
    }
    state.workLeft = MAX_STEP_WORK;
    this.#finishStep(processor);
  }

  #finishStep(processor: Processor): void {
    const state = this.#state;
    const { exports } = processor.kernel;
    this.#hasCalled = false;
    do {
      const before = processor.work;
      state.isStalled = !processor.runThread(state.thread, RUN_FUEL);
      if (state.isStalled) return;
      state.workLeft -= processor.work - before;
    } while (!this.#hasCalled && exports.isRunnable(state.thread) && state.workLeft > 0);
    if (!this.#hasCalled) state.streak = MAX_STREAK;
  }

  advance(processor: Processor): boolean {
    if (this.#state.isStalled && processor.kernel.exports.isRunnable(this.#state.thread)) {
      this.#finishStep(processor);
      return true;
    }
    const options = this.options(processor);
    if (options.length === 0) return false;
    const [step, thread] = this.#deviations[this.#state.deviated] ?? [];
    const deviates = step === this.#state.steps;
    if (deviates && !options.includes(thread!)) throw misfit();
    if (deviates) this.#state.deviated++;
    this.step(processor, deviates ? thread! : this.usualOf(options));
    return true;
  }

  judge({ kernel }: Processor, name: string, args: CallArguments): Verdict {
    if (PRIVATE.has(name)) return "continue";
    this.#hasCalled = true;
    if (kernel.exports.postponeCall()) return "postpone";
    this.onCall?.(name, args);
    return "suspend";
  }

  copy(): SteppedSchedule {
    const copy = new SteppedSchedule(this.#deviations);
    copy.#state = { ...this.#state };
    copy.onCall = this.onCall;
    return copy;
  }
}

export function misfit(): ForkboxError {
  return new ForkboxError(
    "USAGE",
    "the schedule does not fit: it was found for another program, or with other arguments, variables or input",
  );
}
