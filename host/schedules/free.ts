import type { RealClock } from "../time/clock.ts";
import type { Schedule } from "./schedule.ts";

/**
 * The schedule without a seed: the kernel picks the next thread (see assembly/cpu/scheduler.ts).
 */
export const FREE_SCHEDULE: Schedule = {
  advance(processor) {
    const { exports, clock } = processor.kernel;
    // Reuse the time that the last run has just read: reading the clock is much of a switch's cost.
    const space = exports.dispatch((clock as RealClock).latest);
    if (space >= 0) processor.run(space);
    return space >= 0;
  },
  judge: ({ isStepping }) => (isStepping ? "suspend" : "continue"),
  copy: () => FREE_SCHEDULE,
};
