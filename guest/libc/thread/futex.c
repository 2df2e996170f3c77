#include "futex.h"
#include "checked.h"
#include <sched.h>

static int sleep_on(atomic_uint *word, unsigned expected, struct deadline deadline, int flags) {
  struct timespec long_ago;
  const struct timespec *time = deadline.time;
  // The kernel refuses a negative time.
  if (time && time->tv_sec < 0) {
    long_ago = (struct timespec){.tv_nsec = time->tv_nsec};
    time = &long_ago;
  }
  int result = __sys_futex_wait(word, expected, deadline.clock, time, flags);
  return result == -EAGAIN ? 0 : result;
}

int __futex_wait(atomic_uint *word, unsigned expected, struct deadline deadline, unsigned purpose) {
  int result = sleep_on(word, expected, deadline, purpose);
  return result == -EINTR ? 0 : -result;
}

int __futex_wait_cancellable(atomic_uint *word, unsigned expected, struct deadline deadline,
                             unsigned purpose) {
  return -cancellable(sleep_on(word, expected, deadline, purpose | FUTEX_INTERRUPTIBLE));
}

int __futex_contend(atomic_uint *word, unsigned seen, struct deadline deadline, unsigned purpose) {
  unsigned marked = seen | HAS_WAITERS;
  return swap_if(word, seen, marked) ? __futex_wait(word, marked, deadline, purpose) : 0;
}

// Only one thread runs at a time. Without the yield, a thread that locks and unlocks in a loop
// would hold the lock at the end of nearly every turn, and starve the others.
void __futex_hand_over(atomic_uint *word, int count) {
  if (__sys_futex_wake(word, count) > 0)
    sched_yield();
}

void __leave_object(atomic_uint *users) {
  if (atomic_fetch_sub(users, 1) == (HAS_WAITERS | 1))
    __sys_futex_wake(users, EVERYONE);
}

void __await_no_users(atomic_uint *users) {
  for (unsigned seen; (seen = *users) & ~HAS_WAITERS;)
    __futex_contend(users, seen, NO_DEADLINE, FOR_LIBC);
}
