#define _GNU_SOURCE 1
#include "checked.h"
#include <poll.h>

enum { MILLISECONDS_PER_SECOND = 1000, NANOSECONDS_PER_MILLISECOND = 1000000 };

int ppoll(struct pollfd *entries, nfds_t count, const struct timespec *timeout,
          const sigset_t *mask) {
  __test_cancel();
  return checked(__sys_ppoll(entries, count, timeout, mask));
}

int poll(struct pollfd *entries, nfds_t count, int milliseconds) {
  struct timespec timeout = {
      .tv_sec = milliseconds / MILLISECONDS_PER_SECOND,
      .tv_nsec = milliseconds % MILLISECONDS_PER_SECOND * NANOSECONDS_PER_MILLISECOND,
  };
  return ppoll(entries, count, milliseconds < 0 ? 0 : &timeout, 0);
}
