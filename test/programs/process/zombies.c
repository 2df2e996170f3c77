// An ended child has closed its files, but keeps its pid and status until it is waited for.
#include "check.h"

int main(void) {
  Pipe gate = new_pipe();
  pid_t first = SPAWN(exit(1)), second = SPAWN(exit(2)), third = SPAWN(exit(3));
  await_close(gate);

  SHOW(kill(second, 0));
  SHOW(kill(second, SIGKILL));
  reap("second", second);
  SHOW(kill(second, 0));
  SHOW(waitpid(second, NULL, 0));
  reap("third", third);
  SHOW(wait(NULL) == first);
}
