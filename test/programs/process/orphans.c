// An orphan is adopted, though not by its grandparent, and may outlive the first process.
#include "check.h"

int main(void) {
  pid_t grandparent = getpid();
  Pipe gate = new_pipe();
  join(SPAWN({
    pid_t parent = getpid();
    SPAWN({
      await_close(gate);
      SHOW(getppid() != parent);
      SHOW(getppid() != grandparent);
      reap("the orphan's child", SPAWN(exit(4)));
    });
  }));
  SHOW(wait(NULL));
}
