// The calls that query or change another thread.
#include "thread.h"
#include <forkbox/abi/cpu_clock.h>
#include <string.h>

static int concurrency;

int pthread_kill(pthread_t thread, int signal) {
  if (signal < 0 || signal > SIGRTMAX || (signal > SIGSYS && signal < SIGRTMIN))
    return EINVAL;
  if (!is_thread(thread))
    return ESRCH;
  // A thread that has ended stays valid until it is joined, so the kernel's ESRCH is no error.
  int result = __sys_thread_kill(id_of_thread(thread), signal);
  return result == -ESRCH ? 0 : -result;
}

int pthread_getcpuclockid(pthread_t thread, clockid_t *clock) {
  unsigned id = id_of_thread(thread);
  if (!id)
    return ESRCH;
  *clock = ~id << CLOCK_KIND_BITS | THREAD_CLOCK;
  return 0;
}

int pthread_getschedparam(pthread_t thread, int *restrict policy,
                          struct sched_param *restrict parameters) {
  int id = id_of_thread(thread);
  int result = id ? __sys_sched_get(id, &parameters->sched_priority) : -ESRCH;
  if (result < 0)
    return -result;
  *policy = result;
  return 0;
}

int pthread_setschedparam(pthread_t thread, int policy, const struct sched_param *parameters) {
  int id = id_of_thread(thread);
  return id ? -__sys_sched_set(id, policy, parameters->sched_priority) : ESRCH;
}

int pthread_setschedprio(pthread_t thread, int priority) {
  int policy;
  struct sched_param parameters;
  int error = pthread_getschedparam(thread, &policy, &parameters);
  parameters.sched_priority = priority;
  return error ?: pthread_setschedparam(thread, policy, &parameters);
}

int pthread_getconcurrency(void) {
  return concurrency;
}

int pthread_setconcurrency(int level) {
  if (level < 0)
    return EINVAL;
  concurrency = level;
  return 0;
}

int pthread_getname_np(pthread_t thread, char *name, size_t size) {
  if (size < THREAD_NAME_SIZE)
    return ERANGE;
  strlcpy(name, *thread->name ? thread->name : program_invocation_short_name, THREAD_NAME_SIZE);
  return 0;
}

int pthread_setname_np(pthread_t thread, const char *name) {
  if (strlen(name) >= THREAD_NAME_SIZE)
    return ERANGE;
  strcpy(thread->name, name);
  return 0;
}
