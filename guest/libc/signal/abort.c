#include "checked.h"
#include <signal.h>
#include <stdlib.h>

void abort(void) {
  sigset_t abort_only = {1ULL << (SIGABRT - 1)};
  __sys_sigprocmask(SIG_UNBLOCK, &abort_only, NULL);
  __sys_raise(SIGABRT);

  // The signal was ignored, or its handler has returned.
  __sys_sigaction(SIGABRT, &(struct sigaction){.sa_handler = SIG_DFL}, NULL, 0);
  __sys_raise(SIGABRT);
  __sys_sigprocmask(SIG_UNBLOCK, &abort_only, NULL);
  __builtin_trap();
}
