// A sleep never ends early by the guest's own clock, and holds up no other process.
#include "check.h"

static const long long MILLISECOND = 1000000, SECOND = 1000000000;

static long long now(void) {
  struct timespec time;
  MUST(clock_gettime(CLOCK_MONOTONIC, &time));
  return time.tv_sec * SECOND + time.tv_nsec;
}

static int sleep_until(long long deadline) {
  struct timespec time = {deadline / SECOND, deadline % SECOND};
  return clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
}

int main(void) {
  pid_t long_sleeper = SPAWN(sleep(1000));
  long long start = now();
  struct timespec pause = {0, 20 * MILLISECOND}, invalid = {0, SECOND};
  SHOW(nanosleep(&pause, NULL));
  SHOW(now() - start >= 20 * MILLISECOND);
  SHOW(sleep_until(start + 40 * MILLISECOND));
  SHOW(now() - start >= 40 * MILLISECOND);
  SHOW(sleep_until(start));
  SHOW(sleep(0));
  SHOW(nanosleep(&invalid, NULL));
  SHOW(waitpid(long_sleeper, NULL, WNOHANG));
  kill(long_sleeper, SIGKILL);
  reap("long sleeper", long_sleeper);
}
