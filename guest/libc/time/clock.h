#pragma once

#include <time.h>

enum { NANOSECONDS_PER_MICROSECOND = 1000, MICROSECONDS_PER_SECOND = 1000000 };

// Precompiled code in wasi-libc and libc++ names a clock by the address of an object.
static inline clockid_t native_clock(clockid_t clock) {
  if (clock == (clockid_t)&_CLOCK_REALTIME)
    return CLOCK_REALTIME;
  if (clock == (clockid_t)&_CLOCK_MONOTONIC)
    return CLOCK_MONOTONIC;
  return clock;
}
