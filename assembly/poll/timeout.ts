import { current } from "../cpu/context";
import { UserPointer } from "../memory/user";
import { CLOCK_MONOTONIC, uptime } from "../time/clock";
import { hasTimedOut } from "../time/timeout";
import { NEVER } from "../time/timer";
import { readTimespec } from "../time/timespec";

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
