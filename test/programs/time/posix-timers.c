// timer_create and its kin, on the real and the CPU clocks.
#include "processes.h"

static timer_t create(clockid_t clock, int notify, int value) {
  struct sigevent event = {
      .sigev_notify = notify, .sigev_signo = SIGRTMIN, .sigev_value.sival_int = value};
  timer_t timer;
  MUST(timer_create(clock, &event, &timer));
  return timer;
}

static int arm(timer_t timer, int flags, long long value, long long interval) {
  struct itimerspec setting = {timespec_of(interval), timespec_of(value)};
  return timer_settime(timer, flags, &setting, NULL);
}

static long long remaining(timer_t timer) {
  struct itimerspec setting;
  MUST(timer_gettime(timer, &setting));
  return setting.it_value.tv_sec * SECOND + setting.it_value.tv_nsec;
}

static int next_value(void) {
  return accept_signal(SIGRTMIN).si_value.sival_int;
}

static void settings(void) {
  timer_t timer;
  SHOW(timer_create(CLOCK_REALTIME, NULL, &timer));
  SHOW(remaining(timer));
  MUST(arm(timer, 0, 1000 * SECOND, 3 * SECOND));
  struct itimerspec old, soon = {.it_value = {0, 1}}, invalid = {.it_value = {0, SECOND}};
  SHOW(timer_settime(timer, 0, &invalid, NULL));
  SHOW(timer_settime(timer, 0, &soon, &old));
  SHOW(old.it_value.tv_sec > 900 && old.it_interval.tv_sec == 3);
  SHOW(accept_signal(SIGALRM).si_code == SI_TIMER);
  SHOW(remaining(timer));
  SHOW(timer_delete(timer));
  SHOW(timer_delete(timer));
  SHOW(timer_getoverrun(timer));
  SHOW(timer_gettime(timer, &old));
}

static void absolute(clockid_t clock) {
  timer_t late = create(clock, SIGEV_SIGNAL, 2), past = create(clock, SIGEV_SIGNAL, 1);
  MUST(arm(late, TIMER_ABSTIME, read_clock(clock) + 1000 * SECOND, 0));
  SHOW(remaining(late) > 900 * SECOND && remaining(late) < 1001 * SECOND);
  MUST(arm(past, TIMER_ABSTIME, 1, 0));
  SHOW(next_value());
  long long deadline = read_clock(clock) + 10 * MILLISECOND;
  MUST(arm(late, TIMER_ABSTIME, deadline, 0));
  SHOW(next_value());
  SHOW(read_clock(clock) >= deadline);
}

static void silent(void) {
  timer_t none = create(CLOCK_MONOTONIC, SIGEV_NONE, 0);
  timer_t deleted = create(CLOCK_MONOTONIC, SIGEV_SIGNAL, 0);
  timer_t disarmed = create(CLOCK_MONOTONIC, SIGEV_SIGNAL, 0);
  MUST(arm(none, 0, 1000 * SECOND, 0));
  SHOW(remaining(none) > 900 * SECOND);
  MUST(arm(none, 0, MILLISECOND, 0));
  MUST(arm(deleted, 0, 200 * MILLISECOND, 0));
  MUST(timer_delete(deleted));
  MUST(arm(disarmed, 0, 200 * MILLISECOND, 0));
  MUST(arm(disarmed, 0, 0, MILLISECOND));
  usleep(220000);
  SHOW(remaining(none));
  show_pending("pending");
  MUST(arm(none, 0, 1, 1000 * SECOND));
  usleep(1000);
  SHOW(remaining(none) > 900 * SECOND);
}

static void cpu_clock(clockid_t clock) {
  timer_t timer = create(clock, SIGEV_SIGNAL, 3);
  MUST(arm(timer, 0, 30 * MILLISECOND, 0));
  usleep(50000);
  SAY("sleep does not count: %d", remaining(timer) > 0);
  burn(60 * MILLISECOND);
  SHOW(next_value());
}

// Periods end 250, 150 and 50 seconds ago: one signal, and two overruns.
static void overruns(void) {
  timer_t timer = create(CLOCK_REALTIME, SIGEV_SIGNAL, 4);
  MUST(arm(timer, TIMER_ABSTIME, read_clock(CLOCK_REALTIME) - 250 * SECOND, 100 * SECOND));
  SHOW(accept_signal(SIGRTMIN).si_overrun);
  SHOW(timer_getoverrun(timer));
  show_pending("pending");
  MUST(arm(timer, 0, MILLISECOND, MILLISECOND));
  usleep(30000);
  siginfo_t info = accept_signal(SIGRTMIN);
  SHOW(info.si_overrun >= 20 && timer_getoverrun(timer) == info.si_overrun);

  // The shortest period must not starve the machine.
  MUST(arm(timer, 0, 1, 1));
  usleep(10000);
  SHOW(accept_signal(SIGRTMIN).si_overrun > 0);
}

int main(void) {
  change_mask(SIG_BLOCK, SIGNALS(SIGALRM, SIGRTMIN));
  settings();
  absolute(CLOCK_REALTIME);
  absolute(CLOCK_MONOTONIC);
  silent();
  cpu_clock(CLOCK_PROCESS_CPUTIME_ID);
  cpu_clock(CLOCK_THREAD_CPUTIME_ID);
  overruns();
}
