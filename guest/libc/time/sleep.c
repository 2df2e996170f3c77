#include "checked.h"
#include "clock.h"
#include <unistd.h>

// Returns the error number itself, and leaves errno alone.
int __clock_nanosleep(clockid_t clock, int flags, const struct timespec *request,
                      struct timespec *remaining) {
  __test_cancel();
  return -cancellable(__sys_clock_nanosleep(native_clock(clock), flags, request, remaining));
}

int clock_nanosleep(clockid_t, int, const struct timespec *, struct timespec *)
    __attribute__((weak, alias("__clock_nanosleep")));

int nanosleep(const struct timespec *request, struct timespec *remaining) {
  __test_cancel();
  return checked(__sys_clock_nanosleep(CLOCK_MONOTONIC, 0, request, remaining));
}

unsigned sleep(unsigned seconds) {
  struct timespec left = {.tv_sec = seconds};
  return nanosleep(&left, &left) < 0 ? left.tv_sec : 0;
}

int usleep(useconds_t microseconds) {
  struct timespec request = {
      .tv_sec = microseconds / MICROSECONDS_PER_SECOND,
      .tv_nsec = microseconds % MICROSECONDS_PER_SECOND * NANOSECONDS_PER_MICROSECOND,
  };
  return nanosleep(&request, NULL);
}
