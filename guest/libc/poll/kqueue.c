#include "checked.h"
#include <sys/event.h>

int kqueue1(int flags) {
  return checked(__sys_kqueue1(flags));
}

int kqueue(void) {
  return kqueue1(0);
}

int kevent(int queue, const struct kevent *changes, int change_count, struct kevent *events,
           int capacity, const struct timespec *timeout) {
  __test_cancel();
  return checked(__sys_kevent(queue, changes, change_count, events, capacity, timeout));
}
