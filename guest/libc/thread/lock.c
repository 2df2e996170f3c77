// libc's own locks. A lock's word is 0 when it is free. Otherwise it holds the address of the
// owner's record, shifted right by one bit to make room for HAS_WAITERS.
#include "thread.h"
#include <stdint.h>

static unsigned word_for(pthread_t thread) {
  return (uintptr_t)thread >> 1;
}

pthread_t __lock_owner(const struct lock *lock) {
  return (pthread_t)(uintptr_t)(lock->word << 1);
}

static bool take(struct lock *lock, unsigned flags) {
  pthread_t self = pthread_self();
  if (__lock_owner(lock) != self && !swap_if(&lock->word, 0, word_for(self) | flags))
    return false;
  self->locks_held++;
  lock->depth++;
  return true;
}

bool __try_lock(struct lock *lock) {
  return take(lock, 0);
}

int __lock_until(struct lock *lock, struct deadline deadline) {
  // A thread that has slept cannot know whether others are still asleep, so it sets HAS_WAITERS
  // when it takes the lock.
  for (unsigned flags = 0; !take(lock, flags); flags = HAS_WAITERS) {
    unsigned seen = lock->word;
    int error = seen ? __futex_contend(&lock->word, seen, deadline, FOR_LIBC) : 0;
    if (error)
      return error;
  }
  return 0;
}

void __lock(struct lock *lock) {
  if (!take(lock, 0))
    __lock_until(lock, NO_DEADLINE);
}

void __unlock(struct lock *lock) {
  pthread_t self = pthread_self();
  // The caller does not hold the lock if it skipped locking because the process had no other
  // threads yet, and has started one since.
  if (__lock_owner(lock) != self)
    return;
  if (--lock->depth == 0 && atomic_exchange(&lock->word, 0) & HAS_WAITERS)
    __futex_hand_over(&lock->word, 1);
  if (--self->locks_held == 0 && self->cancels_at_once)
    __test_cancel();
}
