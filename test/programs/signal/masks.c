// Blocking, pending signals, the order of their delivery, and sigsuspend.
#include "processes.h"

static void report(int signal) {
  SAY("got %d", signal);
}

static void report_mask(int signal) {
  report(signal);
  show_mask("  mask");
}

static void sets(void) {
  sigset_t set, old;
  sigfillset(&set);
  SHOW(sigismember(&set, SIGKILL) + sigismember(&set, SIGRTMAX));
  SHOW(sigaddset(&set, 0));
  SHOW(sigdelset(&set, SIGRTMAX + 1));
  SHOW(sigismember(&set, -1));
  change_mask(SIG_SETMASK, SIGNALS(SIGINT, SIGKILL, SIGSTOP));
  change_mask(SIG_BLOCK, SIGNALS(SIGHUP, SIGRTMAX));
  change_mask(SIG_UNBLOCK, SIGNALS(SIGINT, SIGTERM));
  SHOW(sigprocmask(99, &set, NULL));
  SHOW(sigprocmask(99, NULL, &old));
  show_set("mask", old);
  change_mask(SIG_SETMASK, SIGNALS(0));
}

static void discarding(void) {
  sigset_t all = SIGNALS(SIGUSR1, SIGUSR2, SIGWINCH);
  handle(SIGUSR1, report, 0);
  handle(SIGUSR2, SIG_IGN, 0);
  change_mask(SIG_BLOCK, all);
  for (int i = 0; i < 3; i++)
    raise(SIGUSR1), raise(SIGUSR2), raise(SIGWINCH);
  show_pending("even the ignored stay pending while blocked");
  handle(SIGUSR2, SIG_IGN, 0);
  handle(SIGWINCH, SIG_DFL, 0);
  show_pending("after setting actions that ignore");
  handle(SIGUSR2, report, 0);
  change_mask(SIG_UNBLOCK, all);
  show_pending("after unblocking");
}

// Handlers that block nothing pile up, so the last one delivered runs first.
static void order(int exclusive) {
  int signals[] = {SIGRTMAX, SIGTERM, SIGRTMAX - 1, SIGHUP, SIGUSR1, 0};
  sigset_t all = signal_set(signals);
  struct sigaction action = {.sa_handler = report, .sa_mask = exclusive ? all : SIGNALS(0)};
  change_mask(SIG_BLOCK, all);
  for (int *signal = signals; *signal; signal++)
    sigaction(*signal, &action, NULL), kill(getpid(), *signal);
  SAY("handlers that block %s:", exclusive ? "each other" : "nothing");
  change_mask(SIG_UNBLOCK, all);
}

static void suspending(void) {
  sigset_t during = SIGNALS(SIGUSR2, SIGINT);
  handle(SIGUSR1, report_mask, SA_RESTART);
  change_mask(SIG_SETMASK, SIGNALS(SIGUSR1, SIGHUP));
  raise(SIGUSR1);
  SHOW(sigsuspend(&during));
  show_mask("restored");

  // Neither an ignored signal nor a blocked one ends the wait.
  change_mask(SIG_BLOCK, SIGNALS(SIGUSR2));
  pid_t parent = getpid();
  pid_t child =
      SPAWN(kill(parent, SIGWINCH), kill(parent, SIGUSR2), usleep(20000), kill(parent, SIGUSR1));
  SHOW(sigsuspend(&during));
  join(child);
  show_pending("pending");
}

int main(void) {
  sets();
  discarding();
  order(1);
  order(0);
  suspending();
  reap("fatal once unblocked", SPAWN({
         change_mask(SIG_BLOCK, SIGNALS(SIGINT));
         raise(SIGINT);
         SAY("alive while blocked");
         change_mask(SIG_UNBLOCK, SIGNALS(SIGINT));
         SAY("survived");
       }));
}
