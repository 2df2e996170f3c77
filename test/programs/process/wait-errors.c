// Only a process's own children can be waited for.
#include "check.h"

int main(void) {
  SHOW(wait(NULL));
  SHOW(waitpid(-1, NULL, WNOHANG));
  SHOW(waitpid(getpid(), NULL, 0));

  Pipe gate = new_pipe();
  pid_t sibling = SPAWN(await_close(gate));
  join(SPAWN(SHOW(waitpid(sibling, NULL, 0)), SHOW(wait(NULL))));
  SHOW(waitpid(getppid(), NULL, 0));
  SHOW(waitpid(sibling, NULL, 0x1000));
  close(gate.writer);
  SHOW(waitpid(0, NULL, 0) == sibling);
  SHOW(wait(NULL));
}
