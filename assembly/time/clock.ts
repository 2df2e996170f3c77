import { current, currentProcess } from "../cpu/context";
import { WaitQueue } from "../cpu/wait-queue";
import { EINVAL } from "../errno";
import * as host from "../host";
import { Process } from "../process/process";
import { findThread, processOrSelf } from "../process/table";
import { Thread } from "../process/thread";
import { shiftDates } from "./timer";

// Linux's clock ids. WASI's four are the same.
export const CLOCK_REALTIME = 0;
export const CLOCK_MONOTONIC = 1;
export const CLOCK_PROCESS_CPUTIME_ID = 2;
export const CLOCK_THREAD_CPUTIME_ID = 3;
const CLOCK_MONOTONIC_RAW = 4;
const CLOCK_REALTIME_COARSE = 5;
const CLOCK_MONOTONIC_COARSE = 6;
const CLOCK_BOOTTIME = 7;

export const TIMER_ABSTIME = 1;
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

export function isCpuClock(clock: i32): bool {
  return clock < 0 || clock === CLOCK_PROCESS_CPUTIME_ID || clock === CLOCK_THREAD_CPUTIME_ID;
}

/** What the current thread has used and is not yet charged for. */
export function timeInThisRun(): i64 {
  return i64(host.runTime());
}

/** As on Linux, the CPU clock of a process has the id `~pid << 3 | 2`. Pid 0 is the caller. */
export function processOfClock(clock: i32): Process | null {
  if (clock === CLOCK_PROCESS_CPUTIME_ID) return currentProcess();
  return clock < 0 && (clock & 7) === CLOCK_PROCESS_CPUTIME_ID
    ? processOrSelf(~(clock >> 3))
    : null;
}

/** That of a thread in the caller's process has the id `~id << 3 | 6`. */
export function threadOfClock(clock: i32): Thread | null {
  if (clock === CLOCK_THREAD_CPUTIME_ID) return current;
  const thread = clock < 0 && (clock & 7) === 6 ? findThread(~(clock >> 3)) : null;
  return thread && thread.process === currentProcess() ? thread : null;
}

function readCpuClock(clock: i32): i64 {
  const thread = threadOfClock(clock);
  if (thread) return thread.cpuTime + (thread === current ? timeInThisRun() : 0);
  const process = processOfClock(clock);
  if (!process) return -EINVAL;
  return process.usage.cpuTime + (process === currentProcess() ? timeInThisRun() : 0);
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
    default:
      return readCpuClock(clock);
  }
}

/** The uptime at which a timeout ends. `clock` must exist, and be no CPU clock. */
export function deadlineOn(clock: i32, time: i64, isAbsolute: bool): i64 {
  // In this order, so that the time between the two readings cannot make the deadline early.
  const length = isAbsolute ? time - readClock(clock) : time;
  return uptime() + length;
}
