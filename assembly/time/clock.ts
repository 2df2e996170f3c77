import { currentProcess } from "../cpu/context";
import { runStart } from "../cpu/scheduler";
import { EINVAL } from "../errno";
import * as host from "../host";

// Linux's clock ids. WASI's four are the same.
export const CLOCK_REALTIME = 0;
export const CLOCK_MONOTONIC = 1;
export const CLOCK_PROCESS_CPUTIME_ID = 2;
export const CLOCK_THREAD_CPUTIME_ID = 3;
const CLOCK_MONOTONIC_RAW = 4;
const CLOCK_REALTIME_COARSE = 5;
const CLOCK_MONOTONIC_COARSE = 6;
const CLOCK_BOOTTIME = 7;

export const CLOCK_RESOLUTION: i64 = 1;

export function uptime(): i64 {
  return i64(host.uptime());
}

export function realTime(): i64 {
  return i64(host.bootTime()) + uptime();
}

export function isCpuClock(clock: i32): bool {
  return clock === CLOCK_PROCESS_CPUTIME_ID || clock === CLOCK_THREAD_CPUTIME_ID;
}

/** Returns the time, or -EINVAL. */
export function readClock(clock: i32): i64 {
  switch (clock) {
    case CLOCK_REALTIME:
    case CLOCK_REALTIME_COARSE:
      return realTime();
    case CLOCK_MONOTONIC:
    case CLOCK_MONOTONIC_RAW:
    case CLOCK_MONOTONIC_COARSE:
    case CLOCK_BOOTTIME:
      return uptime();
    case CLOCK_PROCESS_CPUTIME_ID:
    case CLOCK_THREAD_CPUTIME_ID:
      return currentProcess().cpuTime + uptime() - runStart;
    default:
      return -EINVAL;
  }
}

/** The uptime at which a timeout on `clock` ends, or -EINVAL. */
export function deadlineOn(clock: i32, time: i64, isAbsolute: bool): i64 {
  const reading = readClock(clock);
  if (reading < 0 || isCpuClock(clock)) return -EINVAL;
  return uptime() + (isAbsolute ? max(time - reading, 0) : time);
}
