// The parent returns without waiting, and the child's line still arrives.
#include "check.h"

int main(void) {
  // The gate only fixes the order of the two lines.
  Pipe gate = new_pipe();
  printf("before the fork\n");
  fflush(stdout);

  pid_t pid;
  switch (pid = fork()) {
  case -1:
    err(1, "fork");
  case 0:
    await_close(gate);
    printf("the child speaks\n");
    exit(0);
  default:
    printf("the parent has a %s pid\n", pid > 0 ? "positive" : "negative");
    return 0;
  }
}
