// What sysconf, uname and gethostname tell, and how priorities change.
#include "processes.h"

#include <limits.h>
#include <sys/utsname.h>

static void configuration(void) {
  SHOW(sysconf(_SC_CLK_TCK));
  SHOW(sysconf(_SC_PAGESIZE) == getpagesize());
  SHOW(sysconf(_SC_ARG_MAX) >= _POSIX_ARG_MAX);
  SHOW(sysconf(_SC_NPROCESSORS_ONLN) >= 1);
  SHOW(sysconf(_SC_NGROUPS_MAX) >= 8);
  SHOW(sysconf(_SC_VERSION) >= 200809);
  SHOW(sysconf(_SC_JOB_CONTROL) > 0 && sysconf(_SC_SAVED_IDS) > 0);
  SHOW(sysconf(_SC_RTSIG_MAX) >= 8 && SIGRTMAX - SIGRTMIN >= 7);
  set_soft_limit(RLIMIT_NPROC, 77);
  SHOW(sysconf(_SC_CHILD_MAX));
  SHOW(sysconf(-1));
  SHOW(sysconf(99999));
}

static void names(void) {
  struct utsname system;
  char host[256];
  SHOW(uname(&system));
  SHOW(*system.sysname && *system.release && *system.version && *system.machine);
  SHOW(gethostname(host, sizeof host));
  SHOW(strcmp(host, system.nodename));
  SHOW(gethostname(host, 1));
}

static void priorities(void) {
  SHOW(setpriority(PRIO_PROCESS, 0, 12));
  SHOW(nice(2));
  SHOW(nice(-1));
  SHOW(setpriority(PRIO_PROCESS, 0, 13));
  join(SPAWN(SHOW(getpriority(PRIO_PROCESS, 0))));

  pid_t child = SPAWN(pause());
  SHOW(setpriority(PRIO_PROCESS, child, 1000));
  SHOW(getpriority(PRIO_PROCESS, child));
  SHOW(getpriority(PRIO_PGRP, 0));
  SHOW(setpriority(PRIO_PGRP, 0, 19));
  SHOW(nice(0));
  kill(child, SIGKILL);
  reap("child", child);
  SHOW(getpriority(PRIO_PROCESS, child));
  SHOW(getpriority(99, 0));
}

int main(void) {
  configuration();
  names();
  priorities();
}
