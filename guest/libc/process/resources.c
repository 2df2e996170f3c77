#include "checked.h"
#include <forkbox/abi/priorities.h>
#include <forkbox/abi/ticks.h>
#include <sys/resource.h>
#include <sys/times.h>
#include <time.h>
#include <unistd.h>

int getrlimit(int resource, struct rlimit *limit) {
  return checked(__sys_getrlimit(resource, limit));
}

int setrlimit(int resource, const struct rlimit *limit) {
  return checked(__sys_setrlimit(resource, limit));
}

int getdtablesize(void) {
  struct rlimit limit;
  getrlimit(RLIMIT_NOFILE, &limit);
  return limit.rlim_cur;
}

int getrusage(int who, struct rusage *usage) {
  return checked(__sys_getrusage(who, usage));
}

static clock_t ticks_used(int who) {
  struct rusage usage;
  getrusage(who, &usage);
  return (usage.ru_utime.tv_sec * 1000000 + usage.ru_utime.tv_usec) / (1000000 / TICKS_PER_SECOND);
}

clock_t times(struct tms *used) {
  if (used && checked(__sys_check_range(used, sizeof *used)) < 0)
    return -1;
  if (used)
    *used = (struct tms){.tms_utime = ticks_used(RUSAGE_SELF),
                         .tms_cutime = ticks_used(RUSAGE_CHILDREN)};
  // times() may count from any point in the past. Counting from the epoch avoids the results 0 and
  // -1.
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  return now.tv_sec * TICKS_PER_SECOND + now.tv_nsec / (1000000000 / TICKS_PER_SECOND);
}

int getpriority(int which, id_t who) {
  int result = checked(__sys_getpriority(which, who));
  return result < 0 ? -1 : NICEST + 1 - result;
}

int setpriority(int which, id_t who, int niceness) {
  return checked(__sys_setpriority(which, who, niceness));
}

int nice(int change) {
  int bounded = change < 2 * PRIO_MIN   ? 2 * PRIO_MIN
                : change > 2 * PRIO_MAX ? 2 * PRIO_MAX
                                        : change;
  if (__sys_setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + bounded) < 0)
    return checked(-EPERM);
  return getpriority(PRIO_PROCESS, 0);
}
