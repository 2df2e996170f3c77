#include "accessors.h"
#include "thread.h"

// `state` is the number of the round times ROUND, plus the number of threads that have arrived in
// that round. A machine never has as many as ROUND threads.
enum { ROUND = 1 << 16 };

struct __attribute__((may_alias)) barrier {
  atomic_uint state;
  atomic_uint users;
  unsigned count;
};

#define BARRIER(opaque) ((struct barrier *)(opaque))

int pthread_barrier_init(pthread_barrier_t *restrict barrier,
                         const pthread_barrierattr_t *restrict attributes, unsigned count) {
  (void)attributes;
  if (count == 0 || count >= __INT_MAX__)
    return EINVAL;
  *BARRIER(barrier) = (struct barrier){.count = count};
  return 0;
}

int pthread_barrier_destroy(pthread_barrier_t *barrier) {
  if (BARRIER(barrier)->state % ROUND != 0)
    return EBUSY;
  __await_no_users(&BARRIER(barrier)->users);
  return 0;
}

int pthread_barrier_wait(pthread_barrier_t *opaque) {
  struct barrier *barrier = BARRIER(opaque);
  barrier->users++;
  unsigned seen;
  bool is_last;
  do {
    seen = barrier->state;
    is_last = seen % ROUND + 1 == barrier->count;
  } while (!swap_if(&barrier->state, seen, is_last ? seen - seen % ROUND + ROUND : seen + 1));

  if (is_last)
    __sys_futex_wake(&barrier->state, EVERYONE);
  for (unsigned round = seen / ROUND; (seen = barrier->state) / ROUND == round;)
    __futex_wait(&barrier->state, seen, NO_DEADLINE, FOR_BARRIER);
  __leave_object(&barrier->users);
  return is_last ? PTHREAD_BARRIER_SERIAL_THREAD : 0;
}

LOCK_ATTRIBUTES(barrierattr, attributes->__attr)
