// @forkbox-only This is FreeBSD's rule: glibc's fork is no cancellation point
#include "pthreads.h"

static void *fork_when_cancelled(void *function) {
  OK(pthread_cancel(pthread_self()));
  if (((pid_t (*)(void))function)() == 0)
    _exit(0);
  return NULL;
}

int main(void) {
  SHOW(in_thread(fork_when_cancelled, fork) == PTHREAD_CANCELED);
  SHOW(wait(NULL));
  SHOW(in_thread(fork_when_cancelled, _Fork) == PTHREAD_CANCELED);
  SHOW(wait(NULL) > 0);
}
