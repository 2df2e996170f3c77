#include "accessors.h"
#include "thread.h"
#include <limits.h>
#include <stdint.h>
#include <unistd.h>

enum {
  // The default is small because a thread's stack comes from the heap: all of it counts against the
  // budget, and every fork copies it.
  DEFAULT_STACK_SIZE = 256 << 10,
  FIRST_STACK_SIZE = 8 << 20,
};

_Static_assert(sizeof(struct attributes) <= sizeof(pthread_attr_t), "");
#define FIELDS(opaque) ((struct attributes *)(opaque))

// The linker's name for the top of the first thread's stack.
extern char __stack_high;

int pthread_attr_init(pthread_attr_t *attributes) {
  *FIELDS(attributes) =
      (struct attributes){.stack_size = DEFAULT_STACK_SIZE, .guard_size = PAGESIZE};
  return 0;
}

int pthread_attr_destroy(pthread_attr_t *attributes) {
  (void)attributes;
  return 0;
}

int pthread_getattr_np(pthread_t thread, pthread_attr_t *attributes) {
  if (!is_thread(thread))
    return ESRCH;
  struct attributes *fields = FIELDS(attributes);
  *fields = thread->attributes;
  if (!thread->block) {
    fields->stack = (char *)((uintptr_t)&__stack_high - FIRST_STACK_SIZE);
    fields->stack_size = FIRST_STACK_SIZE;
  }
  struct sched_param parameters;
  if (pthread_getschedparam(thread, &fields->policy, &parameters) == 0)
    fields->priority = parameters.sched_priority;
  return 0;
}

#define FIELD(name) FIELDS(attributes)->name
ACCESSORS(attr, detachstate, int, FIELD(detach_state),
          value == PTHREAD_CREATE_JOINABLE || value == PTHREAD_CREATE_DETACHED)
ACCESSORS(attr, inheritsched, int, FIELD(inherit_scheduling),
          value == PTHREAD_INHERIT_SCHED || value == PTHREAD_EXPLICIT_SCHED)
ACCESSORS(attr, schedpolicy, int, FIELD(policy),
          value == SCHED_OTHER || value == SCHED_FIFO || value == SCHED_RR)
ACCESSORS(attr, stacksize, size_t, FIELD(stack_size), value >= PTHREAD_STACK_MIN)
// The kernel checks the stack pointer itself, so no guard pages are allocated.
ACCESSORS(attr, guardsize, size_t, FIELD(guard_size), true)

int pthread_attr_getstack(const pthread_attr_t *restrict attributes, void **restrict stack,
                          size_t *restrict size) {
  *stack = FIELD(stack);
  *size = FIELD(stack_size);
  return 0;
}

int pthread_attr_setstack(pthread_attr_t *attributes, void *stack, size_t size) {
  int error = pthread_attr_setstacksize(attributes, size);
  if (!error)
    FIELD(stack) = stack;
  return error;
}

int pthread_attr_getschedparam(const pthread_attr_t *restrict attributes,
                               struct sched_param *restrict parameters) {
  parameters->sched_priority = FIELD(priority);
  return 0;
}

int pthread_attr_setschedparam(pthread_attr_t *restrict attributes,
                               const struct sched_param *restrict parameters) {
  int priority = parameters->sched_priority;
  if (FIELD(policy) == SCHED_OTHER ? priority != 0 : !is_priority(priority))
    return EINVAL;
  FIELD(priority) = priority;
  return 0;
}

int pthread_attr_getscope(const pthread_attr_t *restrict attributes, int *restrict scope) {
  (void)attributes;
  *scope = PTHREAD_SCOPE_SYSTEM;
  return 0;
}

int pthread_attr_setscope(pthread_attr_t *attributes, int scope) {
  (void)attributes;
  return scope == PTHREAD_SCOPE_SYSTEM ? 0 : scope == PTHREAD_SCOPE_PROCESS ? ENOTSUP : EINVAL;
}
