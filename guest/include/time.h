#pragma once

// Without this, wasi-libc marks clock() as deprecated.
#define _WASI_EMULATED_PROCESS_CLOCKS 1
#include_next <time.h>
#undef _WASI_EMULATED_PROCESS_CLOCKS

#undef CLOCKS_PER_SEC
#define CLOCKS_PER_SEC 1000000L

#undef CLOCK_REALTIME
#undef CLOCK_MONOTONIC
#include <forkbox/abi/clock_id.h>

#if defined(_POSIX_SOURCE) || defined(_POSIX_C_SOURCE) || defined(_XOPEN_SOURCE) ||                \
    defined(_GNU_SOURCE) || defined(_BSD_SOURCE)
#include <forkbox/linkage.h>

__BEGIN_DECLS

struct sigevent;
int clock_settime(clockid_t, const struct timespec *);
int clock_getcpuclockid(pid_t, clockid_t *);
int timer_create(clockid_t, struct sigevent *__restrict, timer_t *__restrict);
int timer_delete(timer_t);
int timer_settime(timer_t, int, const struct itimerspec *__restrict, struct itimerspec *__restrict);
int timer_gettime(timer_t, struct itimerspec *);
int timer_getoverrun(timer_t);

// Local time is always UTC.
void tzset(void);
extern char *tzname[2];
extern int daylight;
extern long timezone;

__END_DECLS
#endif
