// <unistd.h>, <limits.h> and sysconf agree, and claim nothing that is missing.
// @forkbox-only Linux has more options
#include "../check.h"
#include <limits.h>

#define OPTION(name) agree(#name, _POSIX_##name, sysconf(_SC_##name))

static void agree(const char *name, long in_header, long at_run_time) {
  if (in_header <= 0 || in_header != at_run_time)
    SAY("%s is %ld, and sysconf says %ld", name, in_header, at_run_time);
}

#if defined(_POSIX_IPV6) || defined(_POSIX_MEMORY_PROTECTION) || defined(_POSIX_RAW_SOCKETS)
#error An option is claimed that does not exist.
#endif

int main(void) {
  // clang-format off
  OPTION(ADVISORY_INFO); OPTION(ASYNCHRONOUS_IO); OPTION(BARRIERS); OPTION(CLOCK_SELECTION);
  OPTION(CPUTIME); OPTION(FSYNC); OPTION(JOB_CONTROL); OPTION(MAPPED_FILES); OPTION(MEMLOCK);
  OPTION(MEMLOCK_RANGE); OPTION(MESSAGE_PASSING); OPTION(MONOTONIC_CLOCK);
  OPTION(PRIORITY_SCHEDULING); OPTION(READER_WRITER_LOCKS); OPTION(REALTIME_SIGNALS);
  OPTION(SAVED_IDS); OPTION(SEMAPHORES); OPTION(SHARED_MEMORY_OBJECTS); OPTION(SPAWN);
  OPTION(SPIN_LOCKS); OPTION(SYNCHRONIZED_IO); OPTION(THREADS); OPTION(THREAD_ATTR_STACKADDR);
  OPTION(THREAD_ATTR_STACKSIZE); OPTION(THREAD_CPUTIME); OPTION(THREAD_PRIORITY_SCHEDULING);
  OPTION(THREAD_PROCESS_SHARED); OPTION(THREAD_SAFE_FUNCTIONS); OPTION(TIMEOUTS); OPTION(TIMERS);
  // clang-format on
  SHOW(sysconf(_SC_THREAD_STACK_MIN) == PTHREAD_STACK_MIN);
  SHOW(sysconf(_SC_SEM_VALUE_MAX) == SEM_VALUE_MAX);
  SHOW(sysconf(_SC_MQ_PRIO_MAX) == MQ_PRIO_MAX);
  SHOW(sysconf(_SC_IPV6) < 0 && sysconf(_SC_MEMORY_PROTECTION) < 0);
}
