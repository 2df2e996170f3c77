// As on Linux, a pid here names one thread, and 0 the caller.
#include "checked.h"
#include <forkbox/abi/priorities.h>
#include <sched.h>

// A turn is measured in fuel, not in time. A full turn takes roughly this long.
enum { TURN_NANOSECONDS = 1000000 };

static int priority_bound(int policy, int if_real_time) {
  if (policy == SCHED_FIFO || policy == SCHED_RR)
    return if_real_time;
  int is_known = policy == SCHED_OTHER || policy == SCHED_BATCH || policy == SCHED_IDLE;
  return is_known ? 0 : checked(-EINVAL);
}

int sched_get_priority_min(int policy) {
  return priority_bound(policy, MIN_PRIORITY);
}

int sched_get_priority_max(int policy) {
  return priority_bound(policy, MAX_PRIORITY);
}

int sched_getscheduler(pid_t pid) {
  int priority;
  return checked(__sys_sched_get(pid, &priority));
}

int sched_getparam(pid_t pid, struct sched_param *parameters) {
  if (!parameters)
    return checked(-EINVAL);
  return checked(__sys_sched_get(pid, &parameters->sched_priority)) < 0 ? -1 : 0;
}

int sched_setscheduler(pid_t pid, int policy, const struct sched_param *parameters) {
  int error = parameters ? __sys_check_range(parameters, sizeof(int)) : -EINVAL;
  return checked(error ?: __sys_sched_set(pid, policy, parameters->sched_priority));
}

int sched_setparam(pid_t pid, const struct sched_param *parameters) {
  int policy = sched_getscheduler(pid);
  return policy < 0 ? -1 : sched_setscheduler(pid, policy, parameters);
}

int sched_rr_get_interval(pid_t pid, struct timespec *interval) {
  int policy = sched_getscheduler(pid);
  if (policy < 0 || checked(__sys_check_range(interval, sizeof *interval)) < 0)
    return -1;
  *interval = (struct timespec){.tv_nsec = policy == SCHED_FIFO ? 0 : TURN_NANOSECONDS};
  return 0;
}
