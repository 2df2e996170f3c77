#include "checked.h"
#include <forkbox/abi/argument_limit.h>
#include <forkbox/abi/setting.h>
#include <forkbox/abi/ticks.h>
#include <limits.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

enum { NO_LIMIT = -1 };

static long soft_limit(int resource) {
  struct rlimit limit;
  getrlimit(resource, &limit);
  return limit.rlim_cur > LONG_MAX ? NO_LIMIT : (long)limit.rlim_cur;
}

static long pages(int setting) {
  long long bytes;
  __sys_getsetting(setting, &bytes);
  return bytes / getpagesize();
}

// Returns -1, with errno unchanged, for an option that forkbox lacks or a limit that it does not
// impose.
long sysconf(int name) {
  // clang-format off
  switch (name) {
  case _SC_CHILD_MAX: return soft_limit(RLIMIT_NPROC);
  case _SC_OPEN_MAX: return soft_limit(RLIMIT_NOFILE);
  case _SC_SIGQUEUE_MAX: case _SC_TIMER_MAX: return soft_limit(RLIMIT_SIGPENDING);
  case _SC_PHYS_PAGES: return pages(SETTING_MEMORY);
  case _SC_AVPHYS_PAGES: return pages(SETTING_FREE_MEMORY);
  case _SC_PAGESIZE: return getpagesize();

  case _SC_ARG_MAX: return MAX_ARGUMENT_BYTES;
  case _SC_CLK_TCK: return TICKS_PER_SECOND;
  case _SC_NGROUPS_MAX: return NGROUPS_MAX;
  case _SC_STREAM_MAX: return 16;
  case _SC_RTSIG_MAX: return SIGRTMAX - SIGRTMIN + 1;
  case _SC_DELAYTIMER_MAX: case _SC_ATEXIT_MAX: return INT_MAX;
  case _SC_LINE_MAX: return 2048;
  case _SC_RE_DUP_MAX: return RE_DUP_MAX;
  case _SC_IOV_MAX: return IOV_MAX;
  case _SC_GETPW_R_SIZE_MAX: case _SC_GETGR_R_SIZE_MAX: return 1024;
  case _SC_LOGIN_NAME_MAX: return 256;
  case _SC_TTY_NAME_MAX: return 32;
  case _SC_HOST_NAME_MAX: return 64;
  case _SC_SYMLOOP_MAX: return SYMLOOP_MAX;
  case _SC_NZERO: return 20;
  case _SC_MINSIGSTKSZ: return MINSIGSTKSZ;
  case _SC_SIGSTKSZ: return SIGSTKSZ;
  case _SC_AIO_PRIO_DELTA_MAX: return AIO_PRIO_DELTA_MAX;
  case _SC_MQ_PRIO_MAX: return MQ_PRIO_MAX;
  case _SC_SEM_VALUE_MAX: return SEM_VALUE_MAX;
  case _SC_THREAD_DESTRUCTOR_ITERATIONS: return PTHREAD_DESTRUCTOR_ITERATIONS;
  case _SC_THREAD_KEYS_MAX: return PTHREAD_KEYS_MAX;
  case _SC_THREAD_STACK_MIN: return PTHREAD_STACK_MIN;
  case _SC_XOPEN_VERSION: return _XOPEN_VERSION;

  case _SC_NPROCESSORS_CONF: case _SC_NPROCESSORS_ONLN: case _SC_JOB_CONTROL: case _SC_SAVED_IDS:
  case _SC_REGEXP: case _SC_XOPEN_UNIX: case _SC_XOPEN_SHM: case _SC_XOPEN_ENH_I18N:
    return 1;

  case _SC_VERSION: case _SC_2_VERSION: case _SC_2_C_BIND: case _SC_REALTIME_SIGNALS:
  case _SC_TIMERS: case _SC_FSYNC: case _SC_SYNCHRONIZED_IO: case _SC_MAPPED_FILES:
  case _SC_CPUTIME: case _SC_THREAD_CPUTIME: case _SC_MONOTONIC_CLOCK: case _SC_CLOCK_SELECTION:
  case _SC_SPAWN: case _SC_ADVISORY_INFO: case _SC_THREAD_SAFE_FUNCTIONS: case _SC_TIMEOUTS:
  case _SC_ASYNCHRONOUS_IO: case _SC_PRIORITY_SCHEDULING: case _SC_MEMLOCK: case _SC_MEMLOCK_RANGE:
  case _SC_MESSAGE_PASSING: case _SC_SEMAPHORES: case _SC_SHARED_MEMORY_OBJECTS:
  case _SC_THREADS: case _SC_THREAD_ATTR_STACKADDR: case _SC_THREAD_ATTR_STACKSIZE:
  case _SC_THREAD_PRIORITY_SCHEDULING: case _SC_THREAD_PROCESS_SHARED:
  case _SC_BARRIERS: case _SC_READER_WRITER_LOCKS: case _SC_SPIN_LOCKS:
    return _POSIX_VERSION;

  default: return name >= 0 && name <= _SC_SIGSTKSZ ? -1 : checked(-EINVAL);
  }
  // clang-format on
}
