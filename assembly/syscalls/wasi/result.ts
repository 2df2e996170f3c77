import { PENDING } from "../../abi/host";
import { UserPointer, writeNumber } from "../../memory/user";

/** Converts a kernel result to a WASI return value: 0 or a positive errno. PENDING is kept. */
export function errnoOf(result: i32): i32 {
  if (result === PENDING) return PENDING;
  return result < 0 ? -result : 0;
}

/** Stores a successful result at `to` as a T, and returns the WASI return value. */
export function answer<T>(to: UserPointer, result: i64): i32 {
  return errnoOf(result < 0 ? i32(result) : writeNumber<T>(to, result as T));
}
