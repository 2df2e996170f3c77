// The clocks are plausible, and the monotonic one advances while a process only computes.
#include "check.h"

int main(void) {
  struct timespec first, now;
  SHOW(clock_gettime(CLOCK_REALTIME, &now));
  SHOW(now.tv_sec > 1600000000 && now.tv_nsec >= 0 && now.tv_nsec < 1000000000);
  SHOW(time(NULL) >= now.tv_sec - 1);
  SHOW(clock_getres(CLOCK_MONOTONIC, &now));
  SHOW(now.tv_sec == 0 && now.tv_nsec > 0);

  MUST(clock_gettime(CLOCK_MONOTONIC, &first));
  do
    MUST(clock_gettime(CLOCK_MONOTONIC, &now));
  while (now.tv_sec == first.tv_sec && now.tv_nsec == first.tv_nsec);
  SHOW(now.tv_sec > first.tv_sec || now.tv_nsec > first.tv_nsec);
}
