/** Clocks and timers, with Linux's numbers. */
import type { ConstantGroup } from "../types.ts";

/** WASI's four are the first of these. */
export const ClockId = {
  CLOCK_REALTIME: 0,
  CLOCK_MONOTONIC: 1,
  CLOCK_PROCESS_CPUTIME_ID: 2,
  CLOCK_THREAD_CPUTIME_ID: 3,
  CLOCK_MONOTONIC_RAW: 4,
  CLOCK_REALTIME_COARSE: 5,
  CLOCK_MONOTONIC_COARSE: 6,
  CLOCK_BOOTTIME: 7,
} as const;

/** The id of a CPU clock is `~owner << CLOCK_KIND_BITS | kind`. */
export const CpuClock = {
  CLOCK_KIND_BITS: 3,
  PROCESS_CLOCK: 2,
  THREAD_CLOCK: 6,
} as const;

export const TimerFlag = {
  TIMER_ABSTIME: 1,
} as const;

/** The three timers of setitimer have the first ids. */
export const IntervalTimerId = {
  ITIMER_REAL: 0,
  ITIMER_VIRTUAL: 1,
  ITIMER_PROF: 2,
} as const;

/** The unit of times() and of si_utime. */
export const Ticks = {
  TICKS_PER_SECOND: 100,
} as const;

export const TIME_CONSTANTS: readonly ConstantGroup[] = [
  { tables: { ClockId, CpuClock, IntervalTimerId, Ticks } },
  { tables: { TimerFlag }, wasiLibc: "time.h" },
];
