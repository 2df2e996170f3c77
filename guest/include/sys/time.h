#pragma once

#include_next <sys/time.h>

#include <forkbox/linkage.h>

#include <forkbox/abi/interval_timer_id.h>

struct itimerval {
  struct timeval it_interval;
  struct timeval it_value;
};

__BEGIN_DECLS

int getitimer(int, struct itimerval *);
int setitimer(int, const struct itimerval *__restrict, struct itimerval *__restrict);
int futimes(int, const struct timeval[2]);
int lutimes(const char *, const struct timeval[2]);

__END_DECLS
