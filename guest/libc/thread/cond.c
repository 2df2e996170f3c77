#include "accessors.h"
#include "thread.h"

enum { NANOSECONDS_PER_SECOND = 1000000000 };

// What a pthread_condattr_t holds.
struct __attribute__((may_alias)) settings {
  unsigned char clock, sharing;
};

struct __attribute__((may_alias)) condition {
  // Counts signals and broadcasts. A waiter reads the count before it unlocks the mutex, and sleeps
  // only if it is unchanged, so no wake-up is lost.
  atomic_uint sequence;
  atomic_uint users;
  clockid_t clock;
};

#define SETTINGS(opaque) ((struct settings *)(opaque))
#define CONDITION(opaque) ((struct condition *)(opaque))

int pthread_cond_init(pthread_cond_t *restrict condition,
                      const pthread_condattr_t *restrict attributes) {
  *CONDITION(condition) =
      (struct condition){.clock = attributes ? SETTINGS(attributes)->clock : CLOCK_REALTIME};
  return 0;
}

static int wake(struct condition *condition, int count) {
  if (condition->users) {
    condition->sequence++;
    __sys_futex_wake(&condition->sequence, count);
  }
  return 0;
}

int pthread_cond_signal(pthread_cond_t *condition) {
  return wake(CONDITION(condition), 1);
}

int pthread_cond_broadcast(pthread_cond_t *condition) {
  return wake(CONDITION(condition), EVERYONE);
}

int pthread_cond_destroy(pthread_cond_t *condition) {
  __await_no_users(&CONDITION(condition)->users);
  return 0;
}

struct wait {
  struct condition *condition;
  pthread_mutex_t *mutex;
  int lock_error;
};

static void end_wait(void *argument) {
  struct wait *wait = argument;
  __leave_object(&wait->condition->users);
  wait->lock_error = pthread_mutex_lock(wait->mutex);
}

int pthread_cond_clockwait(pthread_cond_t *restrict opaque, pthread_mutex_t *restrict mutex,
                           clockid_t clock, const struct timespec *restrict time) {
  struct condition *condition = CONDITION(opaque);
  if (!can_wait_on(clock) || (time && (unsigned long)time->tv_nsec >= NANOSECONDS_PER_SECOND))
    return EINVAL;
  __test_cancel();
  condition->users++;
  unsigned sequence = condition->sequence;
  int error = __release_mutex(mutex);
  if (error) {
    __leave_object(&condition->users);
    return error;
  }

  struct wait wait = {condition, mutex, 0};
  pthread_cleanup_push(end_wait, &wait);
  do
    error = __futex_wait_cancellable(&condition->sequence, sequence, (struct deadline){clock, time},
                                     FOR_CONDITION);
  while (error == EINTR);
  pthread_cleanup_pop(true);
  return wait.lock_error ?: error;
}

int pthread_cond_timedwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex,
                           const struct timespec *restrict time) {
  return pthread_cond_clockwait(condition, mutex, CONDITION(condition)->clock, time);
}

int pthread_cond_wait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex) {
  return pthread_cond_timedwait(condition, mutex, NULL);
}

LOCK_ATTRIBUTES(condattr, SETTINGS(attributes)->sharing)
ACCESSORS(condattr, clock, clockid_t, SETTINGS(attributes)->clock, can_wait_on(value))
