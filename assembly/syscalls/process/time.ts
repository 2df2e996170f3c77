import { block } from "../../cpu/block";
import { current } from "../../cpu/context";
import { EINVAL } from "../../errno";
import { UserPointer } from "../../memory/user";
import { CLOCK_RESOLUTION, deadlineOn, readClock, uptime } from "../../time/clock";
import { readTimespec, writeTimespec } from "../../time/timespec";

const TIMER_ABSTIME = 1;

export function sys_clock_gettime(clock: i32, time: UserPointer): i32 {
  const reading = readClock(clock);
  return reading < 0 ? i32(reading) : writeTimespec(time, reading);
}

export function sys_clock_getres(clock: i32, resolution: UserPointer): i32 {
  if (readClock(clock) < 0) return -EINVAL;
  return resolution ? writeTimespec(resolution, CLOCK_RESOLUTION) : 0;
}

export function sys_clock_nanosleep(
  clock: i32,
  flags: i32,
  request: UserPointer,
  _remaining: UserPointer,
): i32 {
  const call = current.call;
  if (call.isRetry) return uptime() >= call.deadline ? 0 : block();
  if (flags & ~TIMER_ABSTIME) return -EINVAL;
  const time = readTimespec(request);
  const deadline = time < 0 ? time : deadlineOn(clock, time, flags !== 0);
  if (deadline < 0) return i32(deadline);
  call.deadline = deadline;
  return block();
}
