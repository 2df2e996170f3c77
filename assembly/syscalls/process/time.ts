import { EINTR, EINVAL, EPERM } from "../../abi/errno";
import { CLOCK_REALTIME, TIMER_ABSTIME } from "../../abi/time";
import { block } from "../../cpu/block";
import { current } from "../../cpu/context";
import { hasTimedOut } from "../../cpu/timeout";
import { UserPointer } from "../../memory/user";
import { isCpuClock, readClock } from "../../process/cpu-clock";
import { CLOCK_RESOLUTION, setRealTime, uptime } from "../../time/clock";
import { readTimespec, writeTimespec } from "../../time/timespec";

export function sys_clock_gettime(clock: i32, time: UserPointer): i32 {
  const reading = readClock(clock);
  return reading < 0 ? i32(reading) : writeTimespec(time, reading);
}

export function sys_clock_settime(clock: i32, from: UserPointer): i32 {
  const time = clock === CLOCK_REALTIME ? readTimespec(from) : -EINVAL;
  if (time < 0) return i32(time);
  if (!current.process.credentials.isSuperUser) return -EPERM;
  setRealTime(time);
  return 0;
}

export function sys_clock_getres(clock: i32, resolution: UserPointer): i32 {
  if (readClock(clock) < 0) return -EINVAL;
  return resolution ? writeTimespec(resolution, CLOCK_RESOLUTION) : 0;
}

export function sys_clock_nanosleep(
  clock: i32,
  flags: i32,
  request: UserPointer,
  remaining: UserPointer,
): i32 {
  if (flags & ~TIMER_ABSTIME || isCpuClock(clock) || readClock(clock) < 0) return -EINVAL;
  const time = readTimespec(request);
  if (time < 0) return i32(time);
  if (hasTimedOut(clock, time, flags !== 0)) return 0;
  const result = block(false);
  if (result !== -EINTR || flags || !remaining) return result;
  return writeTimespec(remaining, max(current.call.deadline - uptime(), 0)) || result;
}
