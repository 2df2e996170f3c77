// Conversion between a guest's `struct timespec` and the kernel's times, which are i64 nanoseconds.
import { EFAULT, EINVAL } from "../abi/errno";
import { Timespec } from "../abi/time";
import { blankStruct, readStruct, UserPointer, writeStruct } from "../memory/user";

export const SECOND: i64 = 1_000_000_000;
/** 146 years. Longer times are cut to this, so that a sum of two cannot overflow. */
export const LONGEST_TIME: i64 = i64.MAX_VALUE / 2;

/** Returns the time, or -EINVAL. */
function timeOf(given: Timespec): i64 {
  if (given.seconds < 0 || given.nanoseconds < 0 || given.nanoseconds >= SECOND) return -EINVAL;
  if (given.seconds >= LONGEST_TIME / SECOND) return LONGEST_TIME;
  return given.seconds * SECOND + given.nanoseconds;
}

/** Returns the time, which is never negative, or an error. */
export function readTimespec(from: UserPointer): i64 {
  const timespec = readStruct<Timespec>(from);
  return timespec ? timeOf(timespec) : -EFAULT;
}

export function writeTimespec(to: UserPointer, time: i64): i32 {
  const timespec = blankStruct<Timespec>();
  timespec.seconds = time / SECOND;
  timespec.nanoseconds = i32(time % SECOND);
  return writeStruct(to, timespec);
}
