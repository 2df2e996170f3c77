// A fatal signal to oneself arrives before the call returns, and stdio is not flushed.
// @status 143
#include "check.h"

int main(void) {
  SHOW(raise(SIGCHLD));
  reap("raise", SPAWN(raise(SIGUSR1), SAY("survived")));
  printf("never flushed");
  kill(getpid(), SIGTERM);
  SAY("survived");
}
