// Blocking signals, and waiting for them.
#include "checked.h"
#include <signal.h>
#include <unistd.h>

int pthread_sigmask(int how, const sigset_t *restrict set, sigset_t *restrict old) {
  return -__sys_sigprocmask(how, set, old);
}

int sigprocmask(int how, const sigset_t *restrict set, sigset_t *restrict old) {
  return checked(__sys_sigprocmask(how, set, old));
}

int sigpending(sigset_t *set) {
  return checked(__sys_sigpending(set));
}

int pause(void) {
  __test_cancel();
  return checked(__sys_pause());
}

int sigsuspend(const sigset_t *mask) {
  __test_cancel();
  return checked(__sys_sigsuspend(mask));
}

int sigtimedwait(const sigset_t *restrict set, siginfo_t *restrict info,
                 const struct timespec *restrict timeout) {
  __test_cancel();
  int signal = checked(__sys_sigtimedwait(set, info, timeout));
  // POSIX requires a signal from raise to be reported like one from kill, with SI_USER.
  if (signal > 0 && info && info->si_code == SI_TKILL)
    info->si_code = SI_USER;
  return signal;
}

int sigwaitinfo(const sigset_t *restrict set, siginfo_t *restrict info) {
  return sigtimedwait(set, info, NULL);
}

int sigwait(const sigset_t *restrict set, int *restrict signal) {
  __test_cancel();
  int result;
  do
    result = cancellable(__sys_sigtimedwait(set, NULL, NULL));
  while (result == -EINTR);
  if (result < 0)
    return -result;
  *signal = result;
  return 0;
}
