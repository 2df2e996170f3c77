#include "checked.h"
#include <sys/select.h>

enum { MICROSECONDS_PER_SECOND = 1000000, NANOSECONDS_PER_MICROSECOND = 1000 };

int pselect(int limit, fd_set *readers, fd_set *writers, fd_set *exceptional,
            const struct timespec *timeout, const sigset_t *mask) {
  __test_cancel();
  return checked(__sys_pselect(limit, readers, writers, exceptional, timeout, mask, 0));
}

// As on Linux, the timeout is left holding the time that was not used.
int select(int limit, fd_set *readers, fd_set *writers, fd_set *exceptional,
           struct timeval *timeout) {
  __test_cancel();
  if (!timeout)
    return pselect(limit, readers, writers, exceptional, 0, 0);
  struct timespec left = {.tv_nsec = timeout->tv_usec % MICROSECONDS_PER_SECOND *
                                     NANOSECONDS_PER_MICROSECOND};
  if (timeout->tv_sec < 0 || timeout->tv_usec < 0 ||
      __builtin_add_overflow(timeout->tv_sec, timeout->tv_usec / MICROSECONDS_PER_SECOND,
                             &left.tv_sec))
    return checked(-EINVAL);
  int result = __sys_pselect(limit, readers, writers, exceptional, &left, 0, &left);
  timeout->tv_sec = left.tv_sec;
  timeout->tv_usec = left.tv_nsec / NANOSECONDS_PER_MICROSECOND;
  return checked(result);
}
