import { CLOCK_MONOTONIC, CLOCK_REALTIME } from "../abi/time";
// Timeouts for system calls that block.

import { UserPointer } from "../memory/user";
import { deadlineOn, realTimeWasSet, uptime } from "../time/clock";
import { NEVER } from "../time/timer";
import { readTimespec } from "../time/timespec";
import { watch } from "./block";
import { current } from "./context";

/**
 * Returns whether a call's timeout has expired. `time` is a duration or, with `isAbsolute`, a
 * reading of `clock`. Call this on every attempt. If it returns false, it has set the call's
 * deadline, and the call must then block.
 */
export function hasTimedOut(clock: i32, time: i64, isAbsolute: bool): bool {
  const call = current.call;
  const deadline =
    call.isRetry && !isAbsolute ? call.deadline : deadlineOn(clock, time, isAbsolute);
  if (uptime() >= deadline) return true;
  call.deadline = deadline;
  if (isAbsolute && clock === CLOCK_REALTIME) watch(realTimeWasSet);
  return false;
}

/** Reads a timeout from the guest. Returns nanoseconds, NEVER for a null pointer, or an error. */
export function readTimeout(from: UserPointer): i64 {
  return from ? readTimespec(from) : NEVER;
}

/** Like `hasTimedOut`, for a relative timeout that may be NEVER. Call it just before blocking. */
export function hasRunOut(timeout: i64): bool {
  return timeout !== NEVER && hasTimedOut(CLOCK_MONOTONIC, timeout, false);
}

export function timeLeft(timeout: i64): i64 {
  return current.call.isRetry ? max(current.call.deadline - uptime(), 0) : timeout;
}
