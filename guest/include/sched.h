#pragma once

#include_next <sched.h>

#include <forkbox/linkage.h>

#include <forkbox/abi/scheduling_policy.h>

__BEGIN_DECLS

int sched_get_priority_max(int);
int sched_get_priority_min(int);
int sched_getparam(pid_t, struct sched_param *);
int sched_setparam(pid_t, const struct sched_param *);
int sched_getscheduler(pid_t);
int sched_setscheduler(pid_t, int, const struct sched_param *);
int sched_rr_get_interval(pid_t, struct timespec *);

#ifdef _GNU_SOURCE
#include <forkbox/cpu_set.h>

int sched_getcpu(void);
int sched_getaffinity(pid_t, size_t, cpu_set_t *);
int sched_setaffinity(pid_t, size_t, const cpu_set_t *);
#endif

__END_DECLS
