import { EINVAL } from "../abi/errno";
import {
  CLOCK_BOOTTIME,
  CLOCK_MONOTONIC,
  CLOCK_MONOTONIC_COARSE,
  CLOCK_MONOTONIC_RAW,
  CLOCK_REALTIME,
  CLOCK_REALTIME_COARSE,
} from "../abi/time";
import * as host from "../host";
import { WaitQueue } from "../lib/wait-queue";
import { shiftDates } from "./timer";

export const CLOCK_RESOLUTION: i64 = 1;

let adjustment: i64 = 0;
export const realTimeWasSet = new WaitQueue();

export function uptime(): i64 {
  return i64(host.uptime());
}

export function realTime(): i64 {
  return i64(host.bootTime()) + adjustment + uptime();
}

export function setRealTime(time: i64): void {
  const change = time - realTime();
  adjustment += change;
  shiftDates(change);
  realTimeWasSet.wakeAll();
}

/** Returns the time, or -EINVAL for a CPU clock or one that does not exist. */
export function readMachineClock(clock: i32): i64 {
  switch (clock) {
    case CLOCK_REALTIME:
    case CLOCK_REALTIME_COARSE:
      return realTime();
    case CLOCK_MONOTONIC:
    case CLOCK_MONOTONIC_RAW:
    case CLOCK_MONOTONIC_COARSE:
    case CLOCK_BOOTTIME:
      return uptime();
    default:
      return -EINVAL;
  }
}

/** Returns the uptime at which a timeout ends. `clock` must be valid, and not a CPU clock. */
export function deadlineOn(clock: i32, time: i64, isAbsolute: bool): i64 {
  // Read `clock` before the uptime, so that time passing in between cannot make the deadline early.
  const length = isAbsolute ? time - readMachineClock(clock) : time;
  return uptime() + length;
}
