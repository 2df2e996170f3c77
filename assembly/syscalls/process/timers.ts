// POSIX timers. Ids 0 to 2 always exist, and are the timers of setitimer.
import { EAGAIN, EFAULT, EINVAL, ENOTSUP } from "../../abi/errno";
import { RLIMIT_SIGPENDING } from "../../abi/process";
import { SIGALRM, SIGEV_NONE, SIGEV_SIGNAL, Sigevent } from "../../abi/signals";
import { TIMER_ABSTIME, Timespec } from "../../abi/time";
import { currentProcess } from "../../cpu/context";
import { readStruct, UserPointer } from "../../memory/user";
import { processOfClock, readClock } from "../../process/cpu-clock";
import { softLimit } from "../../process/limits";
import { FIRST_POSIX_TIMER, IntervalTimer, ProcessTimers } from "../../signal/interval-timer";
import { isSignal } from "../../signal/numbers";
import { readTimespec, writeTimespec } from "../../time/timespec";

function ownTimers(): ProcessTimers {
  const process = currentProcess();
  if (!process.timers) process.timers = new ProcessTimers(process);
  return process.timers!;
}

/** Returns the timer's id. */
export function sys_timer_create(clock: i32, from: UserPointer): i32 {
  if (readClock(clock) < 0) return -EINVAL;
  const clockOwner = processOfClock(clock);
  if (clockOwner && clockOwner !== currentProcess()) return -ENOTSUP;
  const timers = ownTimers();
  const id = timers.nextId;
  let signal = SIGALRM;
  let value = u32(id);
  if (from) {
    const event = readStruct<Sigevent>(from);
    if (!event) return -EFAULT;
    const isSilent = event.notification === SIGEV_NONE;
    if (!isSilent && (event.notification !== SIGEV_SIGNAL || !isSignal(event.signal)))
      return -EINVAL;
    signal = isSilent ? 0 : event.signal;
    value = event.value;
  }
  if (u64(timers.count) >= softLimit(RLIMIT_SIGPENDING) || id === i32.MAX_VALUE) return -EAGAIN;
  return timers.add(id, clock, signal, value) ? timers.nextId++ : -EAGAIN;
}

// A `struct itimerspec` is the interval, and then the time.

function writeSetting(to: UserPointer, timer: IntervalTimer): i32 {
  return (
    writeTimespec(to, timer.interval) || writeTimespec(to + offsetof<Timespec>(), timer.remaining)
  );
}

export function sys_timer_settime(id: i32, flags: i32, from: UserPointer, old: UserPointer): i32 {
  const timer = ownTimers().find(id);
  if (!timer || !from || flags & ~TIMER_ABSTIME) return -EINVAL;
  const interval = readTimespec(from);
  const time = readTimespec(from + offsetof<Timespec>());
  if (interval < 0 || time < 0) return i32(min(interval, time));
  const error = old ? writeSetting(old, timer) : 0;
  timer.set(time, interval, flags !== 0);
  return error;
}

export function sys_timer_gettime(id: i32, to: UserPointer): i32 {
  const timer = ownTimers().find(id);
  return timer ? writeSetting(to, timer) : -EINVAL;
}

export function sys_timer_getoverrun(id: i32): i32 {
  const timer = ownTimers().find(id);
  return timer ? timer.overrun : -EINVAL;
}

export function sys_timer_delete(id: i32): i32 {
  const timer = id >= FIRST_POSIX_TIMER ? ownTimers().find(id) : null;
  if (timer) ownTimers().delete(timer);
  return timer ? 0 : -EINVAL;
}
