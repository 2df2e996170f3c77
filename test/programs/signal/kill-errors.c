// kill refuses a missing process and a signal that does not exist.
#include "check.h"

int main(void) {
  pid_t gone = SPAWN(exit(0));
  join(gone);
  SHOW(kill(gone, 0));
  SHOW(kill(0x7fffffff, SIGTERM));
  SHOW(kill(getpid(), 0));
  SHOW(kill(getpid(), -1));
  SHOW(kill(getpid(), 1000));
}
