// The clocks that count the CPU time of a process or a thread.
import { EINVAL } from "../abi/errno";
import {
  CLOCK_KIND_BITS,
  CLOCK_PROCESS_CPUTIME_ID,
  CLOCK_THREAD_CPUTIME_ID,
  PROCESS_CLOCK,
  THREAD_CLOCK,
} from "../abi/time";
import { current, currentProcess } from "../cpu/context";
import * as host from "../host";
import { readMachineClock } from "../time/clock";
import { Process } from "./process";
import { findThread, processOrSelf } from "./table";
import { Thread } from "./thread";

const CLOCK_KIND_MASK = (1 << CLOCK_KIND_BITS) - 1;

export function isCpuClock(clock: i32): bool {
  return clock < 0 || clock === CLOCK_PROCESS_CPUTIME_ID || clock === CLOCK_THREAD_CPUTIME_ID;
}

/** Returns the CPU time of the current run, which is not yet counted in the thread's total. */
export function timeInThisRun(): i64 {
  return i64(host.runTime());
}

/** The id of a process's CPU clock holds its pid, as on Linux. Pid 0 is the caller. */
export function processOfClock(clock: i32): Process | null {
  if (clock === CLOCK_PROCESS_CPUTIME_ID) return currentProcess();
  return clock < 0 && (clock & CLOCK_KIND_MASK) === PROCESS_CLOCK
    ? processOrSelf(~(clock >> CLOCK_KIND_BITS))
    : null;
}

/** That of a thread holds the thread's id. It must be in the caller's process. */
export function threadOfClock(clock: i32): Thread | null {
  if (clock === CLOCK_THREAD_CPUTIME_ID) return current;
  const thread =
    clock < 0 && (clock & CLOCK_KIND_MASK) === THREAD_CLOCK
      ? findThread(~(clock >> CLOCK_KIND_BITS))
      : null;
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
