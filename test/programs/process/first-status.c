// The status of a run is the first process's own, even if a child ends later.
// @status 3
// @stderr giving up
#include "check.h"

int main(void) {
  Pipe gate = new_pipe();
  SPAWN(await_close(gate), SAY("the child ends last"), exit(9));
  fputs("giving up\n", stderr);
  return 3;
}
