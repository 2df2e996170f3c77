import { CLOCK_MONOTONIC, CLOCK_REALTIME } from "../abi/time";
import { UserPointer } from "../memory/user";
import { deadlineOn, realTimeWasSet, uptime } from "../time/clock";
import { NEVER } from "../time/timer";
import { readTimespec } from "../time/timespec";
import { watch } from "./block";
import { current } from "./context";

/**
 * For each attempt of a call that may wait for `time`, or until it. If the time has not come, this
 * sets the call's deadline, and the call must then block.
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

/** The guest's timeout, NEVER for a null pointer, or an error. */
export function readTimeout(from: UserPointer): i64 {
  return from ? readTimespec(from) : NEVER;
}

/** For a call that is about to block. */
export function hasRunOut(timeout: i64): bool {
  return timeout !== NEVER && hasTimedOut(CLOCK_MONOTONIC, timeout, false);
}

export function timeLeft(timeout: i64): i64 {
  return current.call.isRetry ? max(current.call.deadline - uptime(), 0) : timeout;
}
