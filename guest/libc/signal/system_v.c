// The calls that came before sigaction and sigprocmask.
#include <signal.h>
#include <stddef.h>

static int change_mask(int how, int signal, sigset_t *old) {
  sigset_t one = {0};
  return sigaddset(&one, signal) < 0 ? -1 : sigprocmask(how, &one, old);
}

int sighold(int signal) {
  return change_mask(SIG_BLOCK, signal, NULL);
}

int sigrelse(int signal) {
  return change_mask(SIG_UNBLOCK, signal, NULL);
}

int sigignore(int signal) {
  return sigaction(signal, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
}

int sigpause(int signal) {
  sigset_t mask;
  sigprocmask(SIG_BLOCK, NULL, &mask);
  return sigdelset(&mask, signal) < 0 ? -1 : sigsuspend(&mask);
}

__sighandler_t sigset(int signal, __sighandler_t handler) {
  int holds = handler == SIG_HOLD;
  struct sigaction action = {.sa_handler = handler}, old;
  sigset_t old_mask;
  if (sigaction(signal, holds ? NULL : &action, &old) < 0 ||
      change_mask(holds ? SIG_BLOCK : SIG_UNBLOCK, signal, &old_mask) < 0)
    return SIG_ERR;
  return sigismember(&old_mask, signal) ? SIG_HOLD : old.sa_handler;
}
