import type { RealClock } from "../time/clock.ts";
import type { Schedule } from "./schedule.ts";

/** The kernel chooses: see assembly/cpu/scheduler.ts. */
export const FREE_SCHEDULE: Schedule = {
  advance(processor) {
    const { exports, clock } = processor.kernel;
    // The last run has just read the clock, and reading it is much of what a switch costs.
    const space = exports.dispatch((clock as RealClock).latest);
    if (space >= 0) processor.run(space);
    return space >= 0;
  },
  judge: ({ isStepping }) => (isStepping ? "suspend" : "continue"),
  copy: () => FREE_SCHEDULE,
};
