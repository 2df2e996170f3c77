import { watch } from "../cpu/block";
import { current } from "../cpu/context";
import { CLOCK_REALTIME, deadlineOn, realTimeWasSet, uptime } from "./clock";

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
