/** Times. */
import type { Structure } from "../types.ts";

export const Timespec = {
  c: "struct timespec",
  wasiLibc: "time.h",
  fields: {
    seconds: ["i64", "tv_sec"],
    nanoseconds: ["i32", "tv_nsec"],
    padding: ["i32"],
  },
} as const satisfies Structure;

export const Timeval = {
  c: "struct timeval",
  wasiLibc: "sys/time.h",
  fields: {
    seconds: ["i64", "tv_sec"],
    microseconds: ["i64", "tv_usec"],
  },
} as const satisfies Structure;

export const TIME_STRUCTURES = { Timespec, Timeval };
