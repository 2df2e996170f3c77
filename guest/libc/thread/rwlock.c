// As in glibc, readers are preferred, so a thread can always take a read lock again.
#include "accessors.h"
#include "thread.h"

// Apart from HAS_WAITERS, a lock's word holds the number of readers, or WRITER and the writer's id.
enum { WRITER = 1 << 30, MAX_READERS = WRITER - 1 };

static atomic_uint *word_of(pthread_rwlock_t *lock) {
  return (atomic_uint *)lock;
}

static unsigned written_by_self(void) {
  return WRITER | id_of_self(pthread_self());
}

int pthread_rwlock_init(pthread_rwlock_t *restrict lock,
                        const pthread_rwlockattr_t *restrict attributes) {
  (void)attributes;
  *word_of(lock) = 0;
  return 0;
}

int pthread_rwlock_destroy(pthread_rwlock_t *lock) {
  (void)lock;
  return 0;
}

// Takes the lock for reading or writing. Returns 0 or an errno. With a null `deadline` it does not
// wait, and fails with EBUSY instead.
static int acquire(pthread_rwlock_t *lock, bool writes, const struct deadline *deadline) {
  if (deadline && !can_wait_on(deadline->clock))
    return EINVAL;
  atomic_uint *word = word_of(lock);
  for (;;) {
    unsigned seen = *word, holders = seen & ~HAS_WAITERS;
    if (!writes && holders == MAX_READERS)
      return EAGAIN;
    if (writes ? holders == 0 : !(holders & WRITER)) {
      if (swap_if(word, seen, writes ? seen | written_by_self() : seen + 1))
        return 0;
      continue;
    }
    if (!deadline)
      return EBUSY;
    unsigned purpose = FOR_RWLOCK | PEER(holders & WRITER ? holders & ~WRITER : 0);
    int error =
        holders == written_by_self() ? EDEADLK : __futex_contend(word, seen, *deadline, purpose);
    if (error)
      return error;
  }
}

int pthread_rwlock_unlock(pthread_rwlock_t *lock) {
  atomic_uint *word = word_of(lock);
  unsigned seen, left;
  do {
    seen = *word;
    unsigned holders = seen & ~HAS_WAITERS;
    if (holders == 0)
      return EPERM;
    left = holders & WRITER || holders == 1 ? 0 : seen - 1;
  } while (!swap_if(word, seen, left));
  if (left == 0 && seen & HAS_WAITERS)
    __futex_hand_over(word, EVERYONE);
  return 0;
}

int pthread_rwlock_rdlock(pthread_rwlock_t *lock) {
  return acquire(lock, false, &NO_DEADLINE);
}

int pthread_rwlock_tryrdlock(pthread_rwlock_t *lock) {
  return acquire(lock, false, NULL);
}

int pthread_rwlock_timedrdlock(pthread_rwlock_t *restrict lock,
                               const struct timespec *restrict time) {
  return acquire(lock, false, &(struct deadline){CLOCK_REALTIME, time});
}

int pthread_rwlock_clockrdlock(pthread_rwlock_t *restrict lock, clockid_t clock,
                               const struct timespec *restrict time) {
  return acquire(lock, false, &(struct deadline){clock, time});
}

int pthread_rwlock_wrlock(pthread_rwlock_t *lock) {
  return acquire(lock, true, &NO_DEADLINE);
}

int pthread_rwlock_trywrlock(pthread_rwlock_t *lock) {
  return acquire(lock, true, NULL);
}

int pthread_rwlock_timedwrlock(pthread_rwlock_t *restrict lock,
                               const struct timespec *restrict time) {
  return acquire(lock, true, &(struct deadline){CLOCK_REALTIME, time});
}

int pthread_rwlock_clockwrlock(pthread_rwlock_t *restrict lock, clockid_t clock,
                               const struct timespec *restrict time) {
  return acquire(lock, true, &(struct deadline){clock, time});
}

LOCK_ATTRIBUTES(rwlockattr, attributes->__attr[0])
