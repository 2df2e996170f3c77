// Live processes have different pids, and a child's parent id is the caller's pid.
#include "check.h"

enum { CHILDREN = 50 };

int main(void) {
  pid_t parent = getpid(), children[CHILDREN];
  Pipe gate = new_pipe();
  for (int i = 0; i < CHILDREN; i++)
    children[i] = SPAWN(await_close(gate), exit(getppid() != parent));

  int clashes = 0;
  for (int i = 0; i < CHILDREN; i++) {
    clashes += children[i] <= 1 || children[i] == parent || children[i] == getppid();
    for (int j = 0; j < i; j++)
      clashes += children[i] == children[j];
  }
  SHOW(clashes);
  close(gate.writer);
  for (int i = 0; i < CHILDREN; i++)
    join(children[i]);
  SHOW(getpid() == parent);
}
