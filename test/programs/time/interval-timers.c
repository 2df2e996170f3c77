// alarm and the three interval timers.
#include "processes.h"

static volatile sig_atomic_t counts[32];

static void count(int signal) {
  counts[signal]++;
}

static void alarms(void) {
  SHOW(alarm(1000));
  SHOW(interval_timer(ITIMER_REAL).it_value.tv_sec > 900);
  SHOW(alarm(2000) > 900);
  SHOW(alarm(0) > 1900);
  SHOW(alarm(0));
  tick_every(ITIMER_REAL, 1000 * SECOND);
  alarm(500);
  SAY("alarm clears the interval: %d", interval_timer(ITIMER_REAL).it_interval.tv_sec == 0);
  alarm(0);
  long long start = read_clock(CLOCK_MONOTONIC);
  reap("by default", SPAWN(alarm(1), pause()));
  SHOW(read_clock(CLOCK_MONOTONIC) - start >= SECOND);
}

static void settings(int timer) {
  struct itimerval old, setting = {{7, 500000}, {1000, 0}};
  MUST(setitimer(timer, &setting, &old));
  SAY("timer %d was off: %d", timer, !timerisset(&old.it_value));
  setting.it_value = (struct timeval){0, 1000000};
  SHOW(setitimer(timer, &setting, NULL));
  setting.it_value = (struct timeval){-1, 0};
  SHOW(setitimer(timer, &setting, NULL));
  setting.it_value = (struct timeval){0, 0};
  MUST(setitimer(timer, &setting, &old));
  SHOW(old.it_value.tv_sec > 900 && nanoseconds_of(old.it_interval) == 7500 * MILLISECOND);
  SHOW(nanoseconds_of(interval_timer(timer).it_value));
}

static void once(void) {
  change_mask(SIG_BLOCK, SIGNALS(SIGALRM));
  MUST(setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {0, 1}}, NULL));
  SHOW(accept_signal(SIGALRM).si_signo);
  usleep(5000);
  show_pending("it fires once");
  tick_every(ITIMER_REAL, MILLISECOND);
  for (int i = 0; i < 5; i++)
    accept_signal(SIGALRM);
  SHOW(interval_timer(ITIMER_REAL).it_interval.tv_usec);
  tick_every(ITIMER_REAL, 0);
}

static void cpu_timers(void) {
  handle(SIGVTALRM, count, 0);
  handle(SIGPROF, count, 0);
  tick_every(ITIMER_VIRTUAL, 50 * MILLISECOND);
  tick_every(ITIMER_PROF, 50 * MILLISECOND);
  join(SPAWN(burn(80 * MILLISECOND)));
  usleep(80000);
  SAY("while idle: %d, %d", counts[SIGVTALRM], counts[SIGPROF]);
  while (counts[SIGVTALRM] < 2 || counts[SIGPROF] < 2) {
  }
  tick_every(ITIMER_VIRTUAL, 0);
  tick_every(ITIMER_PROF, 0);
  SAY("both repeat while computing");
}

int main(void) {
  alarms();
  settings(ITIMER_REAL);
  settings(ITIMER_VIRTUAL);
  settings(ITIMER_PROF);
  once();
  reap("virtual", SPAWN(tick_every(ITIMER_VIRTUAL, MILLISECOND), burn(10 * SECOND)));
  reap("profiling", SPAWN(tick_every(ITIMER_PROF, MILLISECOND), burn(10 * SECOND)));
  cpu_timers();
}
