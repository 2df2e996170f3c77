// Inside the kernel a time is an i64 of nanoseconds. This is how guests spell it.
import { EFAULT, EINVAL } from "../errno";
import { blankStruct, readStruct, UserPointer, writeStruct } from "../memory/user";

export const SECOND: i64 = 1_000_000_000;
/** 146 years. Longer times are cut to this, so that a sum of two cannot overflow. */
export const LONGEST_TIME: i64 = i64.MAX_VALUE / 2;

@unmanaged
export class Timespec {
  seconds: i64;
  nanoseconds: i32;
  padding: i32;

  /** The time, or -EINVAL. */
  get(): i64 {
    if (this.seconds < 0 || this.nanoseconds < 0 || this.nanoseconds >= SECOND) return -EINVAL;
    if (this.seconds >= LONGEST_TIME / SECOND) return LONGEST_TIME;
    return this.seconds * SECOND + this.nanoseconds;
  }

  set(time: i64): void {
    this.seconds = time / SECOND;
    this.nanoseconds = i32(time % SECOND);
  }
}

/** Returns the time, which is never negative, or an error. */
export function readTimespec(from: UserPointer): i64 {
  const timespec = readStruct<Timespec>(from);
  return timespec ? timespec.get() : -EFAULT;
}

export function writeTimespec(to: UserPointer, time: i64): i32 {
  const timespec = blankStruct<Timespec>();
  timespec.set(time);
  return writeStruct(to, timespec);
}
