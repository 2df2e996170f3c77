// The child's resource usage starts at zero, and its limits are the parent's.
#include "processes.h"

#include <sys/times.h>

static const long long USED = 200 * MILLISECOND;
static struct rlimit limits[RLIM_NLIMITS];

static void child(void) {
  struct tms ticks;
  times(&ticks);
  SHOW(read_clock(CLOCK_PROCESS_CPUTIME_ID) < USED / 2);
  SHOW(read_clock(CLOCK_THREAD_CPUTIME_ID) < USED / 2);
  SHOW(cpu_time(RUSAGE_SELF) < USED / 2);
  SHOW((ticks.tms_utime + ticks.tms_stime) * SECOND / sysconf(_SC_CLK_TCK) < USED / 2);
  SHOW(cpu_time(RUSAGE_CHILDREN));
  SHOW(ticks.tms_cutime + ticks.tms_cstime);

  int different = 0;
  for (int i = 0; i < RLIM_NLIMITS; i++)
    different +=
        limit_of(i).rlim_cur != limits[i].rlim_cur || limit_of(i).rlim_max != limits[i].rlim_max;
  SHOW(different);
  MUST(set_limit(RLIMIT_NOFILE, 10, 10));
}

int main(void) {
  join(SPAWN(burn(USED / 4)));
  burn(USED);
  MUST(set_limit(RLIMIT_NOFILE, 33, 44));
  MUST(set_limit(RLIMIT_CPU, 555, 666));
  MUST(set_limit(RLIMIT_FSIZE, 7777, 8888));
  for (int i = 0; i < RLIM_NLIMITS; i++)
    limits[i] = limit_of(i);
  join(SPAWN(child()));
  SHOW(limit_of(RLIMIT_NOFILE).rlim_cur);
  SHOW(cpu_time(RUSAGE_SELF) > USED / 2 && cpu_time(RUSAGE_CHILDREN) > 0);
}
