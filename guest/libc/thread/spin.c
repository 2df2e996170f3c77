#include "futex.h"
#include <errno.h>
#include <pthread.h>

enum { FREE = 0, HELD = 1 };

int pthread_spin_init(pthread_spinlock_t *lock, int sharing) {
  (void)sharing;
  *lock = FREE;
  return 0;
}

int pthread_spin_destroy(pthread_spinlock_t *lock) {
  (void)lock;
  return 0;
}

int pthread_spin_trylock(pthread_spinlock_t *lock) {
  return swap_if((atomic_uint *)lock, FREE, HELD) ? 0 : EBUSY;
}

// Only one thread runs at a time, so spinning cannot help. A waiter yields to the holder, and the
// holder yields when it unlocks.
int pthread_spin_lock(pthread_spinlock_t *lock) {
  while (pthread_spin_trylock(lock) != 0) {
    swap_if((atomic_uint *)lock, HELD, HELD | HAS_WAITERS);
    sched_yield();
  }
  return 0;
}

int pthread_spin_unlock(pthread_spinlock_t *lock) {
  if (atomic_exchange((atomic_uint *)lock, FREE) & HAS_WAITERS)
    sched_yield();
  return 0;
}
