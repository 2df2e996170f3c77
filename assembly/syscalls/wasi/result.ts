import { PENDING } from "../../abi/host";
import { UserPointer, writeNumber } from "../../memory/user";

/** What a WASI call returns for a result of the kernel's: a positive errno, or 0. */
export function errnoOf(result: i32): i32 {
  if (result === PENDING) return PENDING;
  return result < 0 ? -result : 0;
}

/** Stores a result that is no error, as a T. */
export function answer<T>(to: UserPointer, result: i64): i32 {
  return errnoOf(result < 0 ? i32(result) : writeNumber<T>(to, result as T));
}
