#include "accessors.h"
#include "thread.h"
#include <forkbox/abi/robust_node.h>

// A mutex's word is its owner's id, with HAS_WAITERS and OWNER_DIED.
enum { OWNER_MASK = OWNER_DIED - 1, NOT_RECOVERABLE = OWNER_MASK };

// What a pthread_mutexattr_t holds. The type comes first, for the static initialisers.
struct __attribute__((may_alias)) kind {
  unsigned type : 2, is_robust : 1, sharing : 1, protocol : 2;
  // The priority ceiling. 0 stands for MIN_PRIORITY.
  unsigned ceiling : 8;
};

struct __attribute__((may_alias)) mutex {
  struct kind kind;
  // How many times the owner has locked it, beyond the first.
  unsigned depth;
  struct robust_node node;
};

_Static_assert(sizeof(struct kind) <= sizeof(pthread_mutexattr_t), "");
_Static_assert(sizeof(struct mutex) <= sizeof(pthread_mutex_t), "");
#define KIND(opaque) ((struct kind *)(opaque))
#define MUTEX(opaque) ((struct mutex *)(opaque))

int pthread_mutex_init(pthread_mutex_t *restrict mutex,
                       const pthread_mutexattr_t *restrict attributes) {
  *MUTEX(mutex) = (struct mutex){.kind = attributes ? *KIND(attributes) : (struct kind){0}};
  return 0;
}

int pthread_mutex_destroy(pthread_mutex_t *mutex) {
  return MUTEX(mutex)->node.word != 0 && !MUTEX(mutex)->kind.is_robust ? EBUSY : 0;
}

static bool is_mine(struct mutex *mutex) {
  return (int)(mutex->node.word & OWNER_MASK) == id_of_self(pthread_self());
}

// Tries once to lock the mutex, and adds `flags` to its word. Returns EBUSY if any thread holds it,
// even the caller.
static int take(struct mutex *mutex, unsigned flags) {
  pthread_t self = pthread_self();
  unsigned id = id_of_self(self);
  if (mutex->kind.is_robust && !self->has_robust_list)
    self->has_robust_list = __sys_set_robust_list(&self->robust_mutexes) == 0;

  unsigned seen = mutex->node.word;
  if (seen == NOT_RECOVERABLE)
    return ENOTRECOVERABLE;
  if (seen & OWNER_MASK || !swap_if(&mutex->node.word, seen, seen | id | flags))
    return EBUSY;
  mutex->depth = 0;
  if (mutex->kind.is_robust) {
    mutex->node.next = self->robust_mutexes;
    self->robust_mutexes = &mutex->node;
  }
  return seen & OWNER_DIED ? EOWNERDEAD : 0;
}

int pthread_mutex_trylock(pthread_mutex_t *opaque) {
  struct mutex *mutex = MUTEX(opaque);
  if (mutex->kind.type != PTHREAD_MUTEX_RECURSIVE || !is_mine(mutex))
    return take(mutex, 0);
  if (mutex->depth == __UINT32_MAX__)
    return EAGAIN;
  mutex->depth++;
  return 0;
}

int pthread_mutex_clocklock(pthread_mutex_t *restrict opaque, clockid_t clock,
                            const struct timespec *restrict time) {
  struct mutex *mutex = MUTEX(opaque);
  if (!can_wait_on(clock))
    return EINVAL;
  int error = pthread_mutex_trylock(opaque);
  if (error == EBUSY && mutex->kind.type == PTHREAD_MUTEX_ERRORCHECK && is_mine(mutex))
    return EDEADLK;
  while (error == EBUSY) {
    unsigned seen = mutex->node.word;
    bool is_held = seen & OWNER_MASK && seen != NOT_RECOVERABLE;
    unsigned purpose = FOR_MUTEX | PEER(seen & OWNER_MASK);
    error = is_held
                ? __futex_contend(&mutex->node.word, seen, (struct deadline){clock, time}, purpose)
                : 0;
    // A thread that has slept cannot know whether others are still asleep, so it sets HAS_WAITERS
    // when it takes the mutex.
    error = error ?: take(mutex, HAS_WAITERS);
  }
  return error;
}

int pthread_mutex_timedlock(pthread_mutex_t *restrict mutex, const struct timespec *restrict time) {
  return pthread_mutex_clocklock(mutex, CLOCK_REALTIME, time);
}

int pthread_mutex_lock(pthread_mutex_t *mutex) {
  int error = pthread_mutex_trylock(mutex);
  return error == EBUSY ? pthread_mutex_timedlock(mutex, NULL) : error;
}

static void forget_robust(struct robust_node *node) {
  struct robust_node **link = &pthread_self()->robust_mutexes;
  while (*link && *link != node)
    link = &(*link)->next;
  if (*link)
    *link = node->next;
}

static inline int release(struct mutex *mutex, bool yields) {
  // Any thread may unlock a normal mutex. A pthread_atfork child handler relies on that, since the
  // thread has a new id in the child.
  bool has_owner = mutex->kind.type != PTHREAD_MUTEX_NORMAL || mutex->kind.is_robust;
  if (has_owner && !is_mine(mutex))
    return EPERM;
  if (mutex->depth > 0) {
    mutex->depth--;
    return 0;
  }
  if (mutex->kind.is_robust)
    forget_robust(&mutex->node);

  atomic_uint *word = &mutex->node.word;
  bool is_lost = *word & OWNER_DIED;
  if (!(atomic_exchange(word, is_lost ? NOT_RECOVERABLE : 0) & HAS_WAITERS))
    return 0;
  int count = is_lost ? EVERYONE : 1;
  if (yields)
    __futex_hand_over(word, count);
  else
    __sys_futex_wake(word, count);
  return 0;
}

int pthread_mutex_unlock(pthread_mutex_t *mutex) {
  return release(MUTEX(mutex), true);
}

int __release_mutex(pthread_mutex_t *mutex) {
  return release(MUTEX(mutex), false);
}

int pthread_mutex_consistent(pthread_mutex_t *opaque) {
  struct mutex *mutex = MUTEX(opaque);
  if (!(mutex->node.word & OWNER_DIED) || !is_mine(mutex))
    return EINVAL;
  mutex->node.word &= ~OWNER_DIED;
  return 0;
}

// Priorities change nothing in the scheduler, so protocols and ceilings are only stored.

int pthread_mutex_getprioceiling(const pthread_mutex_t *restrict mutex, int *restrict ceiling) {
  struct kind kind = MUTEX(mutex)->kind;
  if (kind.protocol != PTHREAD_PRIO_PROTECT)
    return EINVAL;
  *ceiling = kind.ceiling ?: MIN_PRIORITY;
  return 0;
}

int pthread_mutex_setprioceiling(pthread_mutex_t *restrict mutex, int ceiling, int *restrict old) {
  struct kind *kind = &MUTEX(mutex)->kind;
  if (kind->protocol != PTHREAD_PRIO_PROTECT || !is_priority(ceiling))
    return EINVAL;
  bool was_mine = is_mine(MUTEX(mutex));
  int error = was_mine ? 0 : pthread_mutex_lock(mutex);
  if (error)
    return error;
  if (old)
    pthread_mutex_getprioceiling(mutex, old);
  kind->ceiling = ceiling;
  return was_mine ? 0 : pthread_mutex_unlock(mutex);
}

int pthread_mutexattr_getprioceiling(const pthread_mutexattr_t *restrict attributes,
                                     int *restrict ceiling) {
  *ceiling = KIND(attributes)->ceiling ?: MIN_PRIORITY;
  return 0;
}

int pthread_mutexattr_setprioceiling(pthread_mutexattr_t *attributes, int ceiling) {
  if (!is_priority(ceiling))
    return EINVAL;
  KIND(attributes)->ceiling = ceiling;
  return 0;
}

LOCK_ATTRIBUTES(mutexattr, KIND(attributes)->sharing)
ACCESSORS(mutexattr, type, int, KIND(attributes)->type,
          value >= PTHREAD_MUTEX_NORMAL && value <= PTHREAD_MUTEX_ERRORCHECK)
ACCESSORS(mutexattr, robust, int, KIND(attributes)->is_robust,
          value == PTHREAD_MUTEX_STALLED || value == PTHREAD_MUTEX_ROBUST)
ACCESSORS(mutexattr, protocol, int, KIND(attributes)->protocol,
          value >= PTHREAD_PRIO_NONE && value <= PTHREAD_PRIO_PROTECT)
