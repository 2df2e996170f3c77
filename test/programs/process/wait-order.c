// wait finds the eldest child that has ended, whichever ended first.
#include "check.h"

int main(void) {
  pid_t children[4];
  for (int i = 0; i < 4; i++)
    if ((children[i] = MUST(fork())) == 0)
      pause();
  const int order[] = {2, 3, 0, 1};
  for (int i = 0; i < 4; i++) {
    siginfo_t info;
    MUST(kill(children[order[i]], SIGKILL));
    MUST(waitid(P_PID, children[order[i]], &info, WEXITED | WNOWAIT));
  }
  for (int i = 0; i < 4; i++)
    SHOW(wait(NULL) == children[i]);
}
