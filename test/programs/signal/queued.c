// What siginfo tells of the sender, how real-time signals queue, and the sigwait family.
#include "processes.h"

static siginfo_t last;

static void remember(int signal, siginfo_t *info, void *context) {
  last = *info;
  EXPECT(signal == info->si_signo && context != NULL);
}

static void report(int signal, siginfo_t *info, void *context) {
  (void)context;
  SAY("SIGRTMIN+%d with %d", signal - SIGRTMIN, info->si_value.sival_int);
}

static void enqueue(pid_t target, int signal, int value) {
  MUST(sigqueue(target, signal, (union sigval){.sival_int = value}));
}

static void senders(void) {
  handle_with_info(SIGUSR1, remember);
  kill(getpid(), SIGUSR1);
  SHOW(last.si_code == SI_USER && last.si_pid == getpid() && last.si_uid == getuid());
  SHOW(last.si_errno);
  MUST(sigqueue(getpid(), SIGUSR1, (union sigval){.sival_ptr = &last}));
  SHOW(last.si_code == SI_QUEUE && last.si_value.sival_ptr == &last);

  change_mask(SIG_BLOCK, SIGNALS(SIGUSR1));
  pid_t child = SPAWN(enqueue(getppid(), SIGUSR1, -1), enqueue(getppid(), SIGUSR1, -2));
  join(child);
  change_mask(SIG_UNBLOCK, SIGNALS(SIGUSR1));
  SHOW(last.si_pid == child && last.si_uid == getuid());
  SAY("an ordinary signal keeps its first value: %d", last.si_value.sival_int);
}

static void queues(void) {
  sigset_t both = SIGNALS(SIGRTMIN, SIGRTMIN + 1);
  struct sigaction action = {.sa_sigaction = report, .sa_mask = both, .sa_flags = SA_SIGINFO};
  sigaction(SIGRTMIN, &action, NULL);
  sigaction(SIGRTMIN + 1, &action, NULL);
  change_mask(SIG_BLOCK, both);
  for (int i = 1; i <= 6; i++)
    enqueue(getpid(), SIGRTMIN + i % 2, i);
  change_mask(SIG_UNBLOCK, both);

  change_mask(SIG_BLOCK, both);
  int in_order = 0;
  for (int i = 0; i < 32; i++)
    enqueue(getpid(), SIGRTMIN, i);
  for (int i = 0; i < 30; i++)
    in_order += accept_signal(SIGRTMIN).si_value.sival_int == i;
  SHOW(in_order);
  handle(SIGRTMIN, SIG_IGN, 0);
  show_pending("ignoring drops the whole queue");

  int taken = 0;
  for (int i = 0; i < 3; i++)
    kill(getpid(), SIGRTMIN + 1);
  while (sigtimedwait(&both, NULL, &(struct timespec){0}) > 0)
    taken++;
  SAY("kill queues too: %d", taken);
}

static void waiting(void) {
  sigset_t set = SIGNALS(SIGUSR1, SIGTERM, SIGCHLD);
  struct timespec zero = {0}, brief = {0, 10 * MILLISECOND}, invalid = {0, SECOND}, ages = {999, 0};
  int signal;
  change_mask(SIG_BLOCK, set);
  SHOW(sigtimedwait(&set, NULL, &zero));
  long long start = read_clock(CLOCK_MONOTONIC);
  SHOW(sigtimedwait(&set, NULL, &brief));
  SHOW(read_clock(CLOCK_MONOTONIC) - start >= 10 * MILLISECOND);
  SHOW(sigtimedwait(&set, NULL, &invalid));

  last.si_signo = 0;
  kill(getpid(), SIGTERM), kill(getpid(), SIGUSR1);
  SHOW(sigwaitinfo(&set, NULL));
  SHOW(sigtimedwait(&set, NULL, &zero));
  SAY("the handler ran: %d", last.si_signo);

  handle(SIGALRM, do_nothing, SA_RESTART);
  tick_every(ITIMER_REAL, 2 * MILLISECOND);
  SHOW(sigwaitinfo(&set, NULL));
  SHOW(sigtimedwait(&set, NULL, &ages));
  pid_t child = SPAWN(usleep(20000));
  SHOW(sigwait(&set, &signal));
  tick_every(ITIMER_REAL, 0);
  SHOW(signal);
  join(child);
  show_mask("mask");
}

int main(void) {
  senders();
  queues();
  waiting();
  SHOW(sigqueue(getpid(), 0, (union sigval){0}));
  reap("by default", SPAWN(raise(SIGRTMAX)));
}
