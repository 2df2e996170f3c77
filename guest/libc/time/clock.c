#include "clock.h"
#include "checked.h"
#include <sys/time.h>

int __clock_gettime(clockid_t clock, struct timespec *now) {
  return checked(__sys_clock_gettime(native_clock(clock), now));
}

int clock_gettime(clockid_t, struct timespec *) __attribute__((weak, alias("__clock_gettime")));

int clock_settime(clockid_t clock, const struct timespec *now) {
  return checked(__sys_clock_settime(clock, now));
}

int clock_getres(clockid_t clock, struct timespec *resolution) {
  struct timespec unwanted;
  return checked(__sys_clock_getres(native_clock(clock), resolution ? resolution : &unwanted));
}

clock_t clock(void) {
  struct timespec used;
  if (__clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used) < 0)
    return -1;
  return used.tv_sec * CLOCKS_PER_SEC + used.tv_nsec / NANOSECONDS_PER_MICROSECOND;
}

time_t time(time_t *result) {
  struct timespec now;
  if (__clock_gettime(CLOCK_REALTIME, &now) < 0)
    return -1;
  if (result)
    *result = now.tv_sec;
  return now.tv_sec;
}

int gettimeofday(struct timeval *restrict result, void *restrict zone) {
  struct timespec now;
  if (__clock_gettime(CLOCK_REALTIME, &now) < 0)
    return -1;
  if (result)
    *result = (struct timeval){now.tv_sec, now.tv_nsec / NANOSECONDS_PER_MICROSECOND};
  if (zone)
    *(struct timezone *)zone = (struct timezone){0, 0};
  return 0;
}
