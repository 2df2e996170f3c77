// sigaction, signal, and the flags that shape a handler's run.
#include "processes.h"

static volatile int depth, calls;

static void report(int signal) {
  SAY("handler of %d, which is now %s", signal, disposition(signal));
  show_mask("  its mask");
  change_mask(SIG_BLOCK, SIGNALS(SIGTERM));
}

static void raise_again(int signal) {
  int call = ++calls;
  SAY("call %d at depth %d", call, ++depth);
  if (call < 3)
    raise(signal);
  depth--;
}

static void descend(int signal) {
  volatile int mine = ++depth;
  if (mine < 200)
    raise(signal);
  calls += mine;
}

static void count(int signal) {
  calls += signal == SIGUSR1;
}

static void round_trip(void) {
  struct sigaction old, action = {.sa_handler = report, .sa_flags = SA_RESTART};
  action.sa_mask = SIGNALS(SIGINT, SIGKILL, SIGSTOP, SIGRTMAX);
  SHOW(sigaction(SIGUSR1, &action, &old));
  SHOW(old.sa_handler == SIG_DFL);
  SHOW(sigaction(SIGUSR1, NULL, &old));
  SHOW(old.sa_handler == report && (old.sa_flags & SA_RESTART));
  show_set("sa_mask", old.sa_mask);
  raise(SIGUSR1);
  show_mask("afterwards");
  SHOW(sigaction(SIGKILL, &action, NULL));
  SHOW(sigaction(SIGSTOP, &action, NULL));
  SHOW(sigaction(SIGKILL, NULL, &old));
  SHOW(sigaction(0, NULL, &old));
  SHOW(sigaction(SIGRTMAX + 1, NULL, &old));
}

static void with_signal(void) {
  calls = 0;
  signal(SIGUSR1, SIG_IGN);
  SHOW(signal(SIGUSR1, count) == SIG_IGN);
  for (int i = 0; i < 20000; i++)
    kill(getpid(), SIGUSR1);
  SHOW(calls);
  SHOW(signal(SIGUSR1, SIG_DFL) == count);
  SHOW(signal(SIGKILL, count) == SIG_ERR && errno == EINVAL);
  SHOW(signal(-1, count) == SIG_ERR && errno == EINVAL);
}

int main(void) {
  round_trip();
  handle(SIGUSR1, report, SA_NODEFER);
  raise(SIGUSR1);
  handle(SIGUSR1, report, SA_RESETHAND);
  reap("SA_RESETHAND", SPAWN(raise(SIGUSR1), raise(SIGUSR1)));
  handle(SIGUSR1, raise_again, 0);
  raise(SIGUSR1);
  calls = 0;
  handle(SIGUSR1, raise_again, SA_NODEFER);
  raise(SIGUSR1);
  calls = 0;
  handle(SIGUSR1, descend, SA_NODEFER);
  raise(SIGUSR1);
  SAY("the depths of nested handlers add up to %d", calls);
  with_signal();

  reap("_exit as a handler", SPAWN(signal(SIGTERM, _exit), raise(SIGTERM)));
  reap("abort, caught", SPAWN(handle(SIGABRT, report, 0), abort()));
  reap("abort, ignored", SPAWN(signal(SIGABRT, SIG_IGN), abort()));
  reap("abort, blocked", SPAWN(change_mask(SIG_BLOCK, SIGNALS(SIGABRT)), abort()));
}
