// Children fork in turn: a tree in which each process counts its descendants.
#include "check.h"

static int grow(char *path, int depth) {
  SAY("at /%.*s", depth, path);
  int processes = 1, status;
  for (char side = 'a'; depth < 3 && side <= 'b'; side++) {
    path[depth] = side;
    MUST(waitpid(SPAWN(exit(grow(path, depth + 1))), &status, 0));
    processes += WEXITSTATUS(status);
  }
  return processes;
}

int main(void) {
  char path[3] = "";
  SHOW(grow(path, 0));
}
