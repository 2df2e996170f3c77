#include "checked.h"
#include "futex.h"
#include <limits.h>
#include <semaphore.h>

static atomic_uint *value_of(sem_t *semaphore) {
  return (atomic_uint *)&semaphore->__value;
}

// The number of waiting threads. A waiter that is cancelled or killed stays counted, which only
// costs each later sem_post a needless system call.
static atomic_uint *waiters_of(sem_t *semaphore) {
  return (atomic_uint *)&semaphore->__waiters;
}

int sem_init(sem_t *semaphore, int is_shared, unsigned value) {
  (void)is_shared;
  if (value > SEM_VALUE_MAX)
    return checked(-EINVAL);
  *semaphore = (sem_t){.__value = value};
  return 0;
}

int sem_destroy(sem_t *semaphore) {
  (void)semaphore;
  return 0;
}

int sem_getvalue(sem_t *restrict semaphore, int *restrict value) {
  *value = *value_of(semaphore);
  return 0;
}

int sem_post(sem_t *semaphore) {
  atomic_uint *value = value_of(semaphore);
  unsigned seen;
  do {
    seen = *value;
    if (seen == SEM_VALUE_MAX)
      return checked(-EOVERFLOW);
  } while (!swap_if(value, seen, seen + 1));
  if (*waiters_of(semaphore))
    __futex_hand_over(value, 1);
  return 0;
}

static bool take(sem_t *semaphore) {
  for (unsigned seen; (seen = *value_of(semaphore)) > 0;)
    if (swap_if(value_of(semaphore), seen, seen - 1))
      return true;
  return false;
}

int sem_trywait(sem_t *semaphore) {
  return take(semaphore) ? 0 : checked(-EAGAIN);
}

int sem_clockwait(sem_t *restrict semaphore, clockid_t clock,
                  const struct timespec *restrict time) {
  __test_cancel();
  int error = can_wait_on(clock) ? 0 : EINVAL;
  while (!error && !take(semaphore)) {
    ++*waiters_of(semaphore);
    error = __futex_wait_cancellable(value_of(semaphore), 0, (struct deadline){clock, time},
                                     FOR_SEMAPHORE);
    --*waiters_of(semaphore);
  }
  return checked(-error);
}

int sem_timedwait(sem_t *restrict semaphore, const struct timespec *restrict time) {
  return sem_clockwait(semaphore, CLOCK_REALTIME, time);
}

int sem_wait(sem_t *semaphore) {
  return sem_timedwait(semaphore, NULL);
}
