// A fork beyond the process limit fails with EAGAIN and leaves nothing of a child.
// @forkbox-only it fills the process table
// @maxProcesses 32
#include "check.h"

static int fill_and_drain(void) {
  Pipe gate = new_pipe();
  int made = 0, reaped = 0;
  pid_t child = 0;
  while (made < 100 && (child = fork()) > 0)
    made++;
  if (child == 0)
    await_close(gate), _exit(0);
  SAY("fork: %s", child == -1 ? errno_name(errno) : "never failed");
  // This process is one of the 32, and the last ten are the super user's.
  SHOW(made);

  // A half-made child would hold the write end, and this would never return.
  await_close(gate);
  while (wait(NULL) > 0)
    reaped++;
  SHOW(reaped == made);
  return made;
}

int main(void) {
  int first = fill_and_drain();
  int second = fill_and_drain();
  SHOW(first == second);
}
