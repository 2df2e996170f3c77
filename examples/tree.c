// Each fork doubles the processes, so three in a row make eight.
// Every one prints its path through the tree: p where it was the
// parent, and c where it was the child.
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void) {
  char path[4] = "";
  for (int level = 0; level < 3; level++)
    path[level] = fork() == 0 ? 'c' : 'p';

  printf("%s: pid %d, child of %d\n", path, getpid(), getppid());

  // Without this, a child could outlive its parent and be adopted
  // by init.
  while (wait(NULL) > 0) {
  }
}
