// The clocks that count the CPU time of a process or a thread.
import { current, currentProcess } from "../cpu/context";
import { EINVAL } from "../errno";
import * as host from "../host";
import { CLOCK_PROCESS_CPUTIME_ID, CLOCK_THREAD_CPUTIME_ID, readMachineClock } from "../time/clock";
import { Process } from "./process";
import { findThread, processOrSelf } from "./table";
import { Thread } from "./thread";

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

/** Reads a clock of any kind. Returns the time, or -EINVAL. */
export function readClock(clock: i32): i64 {
  return isCpuClock(clock) ? readCpuClock(clock) : readMachineClock(clock);
}
