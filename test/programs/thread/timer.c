// A timer with SIGEV_THREAD calls its function in a new thread at each expiry.
#include "pthreads.h"

static pthread_t first;

static void notify(union sigval value) {
  if (!pthread_equal(pthread_self(), first))
    ++*(atomic_int *)value.sival_ptr;
}

static void count_expiries(clockid_t clock, int flags, struct itimerspec setting, atomic_int *count,
                           int wanted) {
  struct sigevent event = {.sigev_notify = SIGEV_THREAD,
                           .sigev_notify_function = notify,
                           .sigev_value.sival_ptr = count};
  timer_t timer;
  MUST(timer_create(clock, &event, &timer));
  MUST(timer_settime(timer, flags, &setting, NULL));
  await_count(count, wanted);
  MUST(timer_gettime(timer, &setting));
  SAY("%d or more, interval %ld", wanted, setting.it_interval.tv_nsec);
  MUST(timer_delete(timer));
}

int main(void) {
  static atomic_int single, periodic, on_cpu;
  struct timespec moment = {0, 1000000};
  first = pthread_self();
  count_expiries(CLOCK_REALTIME, TIMER_ABSTIME,
                 (struct itimerspec){.it_value = *soon(CLOCK_REALTIME)}, &single, 1);
  count_expiries(CLOCK_MONOTONIC, 0, (struct itimerspec){moment, moment}, &periodic, 5);
  reap("child", SPAWN(count_expiries(CLOCK_THREAD_CPUTIME_ID, 0,
                                     (struct itimerspec){.it_value = moment}, &on_cpu, 1)));
  SHOW(single);
}
