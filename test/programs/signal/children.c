// SIGCHLD and its siginfo, SA_NOCLDSTOP, SA_NOCLDWAIT, and reaping in a handler.
#include "processes.h"

static volatile int reaped;

static void show_sigchld(const char *what, pid_t child) {
  siginfo_t info = accept_signal(SIGCHLD);
  SAY("%s: code %d, status %d, from the child %d", what, info.si_code, info.si_status,
      info.si_pid == child && info.si_uid == getuid());
}

static void reap_all(int signal) {
  int saved = errno;
  while (waitpid(-1, NULL, WNOHANG) > 0)
    reaped += signal == SIGCHLD;
  errno = saved;
}

static void each_change(void) {
  pid_t child = SPAWN(exit(3));
  show_sigchld("exited", child);
  reap("it is still a zombie", child);
  child = SPAWN(for (;;) pause());
  kill(child, SIGSTOP);
  show_sigchld("stopped", child);
  kill(child, SIGCONT);
  show_sigchld("continued", child);
  kill(child, SIGKILL);
  show_sigchld("killed", child);
  MUST(wait(NULL));
}

static void no_stop_notices(void) {
  handle(SIGCHLD, do_nothing, SA_NOCLDSTOP);
  pid_t child = SPAWN(raise(SIGSTOP));
  SHOW(waitpid(child, NULL, WUNTRACED) == child);
  kill(child, SIGCONT);
  show_sigchld("the first with SA_NOCLDSTOP", child);
  join(child);
}

static void no_zombies(const char *what, void (*handler)(int), int flags) {
  SAY("%s:", what);
  handle(SIGCHLD, handler, flags);
  pid_t quick = SPAWN(exit(1));
  SPAWN(usleep(20000), SAY("the slow child ends"));
  SHOW(wait(NULL));
  SHOW(waitpid(quick, NULL, WNOHANG));
  show_pending("pending");
}

int main(void) {
  change_mask(SIG_BLOCK, SIGNALS(SIGCHLD));
  each_change();
  no_stop_notices();
  no_zombies("SA_NOCLDWAIT", do_nothing, SA_NOCLDWAIT);
  no_zombies("SIG_IGN", SIG_IGN, 0);

  sigset_t none = SIGNALS(0);
  handle(SIGCHLD, reap_all, 0);
  for (int i = 0; i < 30; i++)
    SPAWN(exit(i));
  while (reaped < 30)
    sigsuspend(&none);
  SHOW(reaped);
}
