import { current } from "../cpu/context";
import { UserPointer } from "../memory/user";
import { uptime } from "../time/clock";
import { NEVER } from "../time/timer";
import { readTimespec } from "../time/timespec";

/** The guest's timeout, NEVER for a null pointer, or an error. */
export function readTimeout(from: UserPointer): i64 {
  return from ? readTimespec(from) : NEVER;
}

/** For a call that is about to block. Its first attempt starts the clock. */
export function hasTimedOut(timeout: i64): bool {
  const call = current.call;
  if (call.isRetry) return uptime() >= call.deadline;
  if (timeout === 0) return true;
  if (timeout !== NEVER) call.deadline = uptime() + timeout;
  return false;
}

export function timeLeft(timeout: i64): i64 {
  return current.call.isRetry ? max(current.call.deadline - uptime(), 0) : timeout;
}
