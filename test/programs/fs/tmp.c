// /tmp is writable, and what one process puts there another reads through stdio.
#include "check.h"

int main(void) {
  char path[64], line[64];
  sprintf(path, "/tmp/forkbox-test-%d", (int)getpid());
  join(SPAWN(fputs("first\n", fopen(path, "w"))));
  join(SPAWN(fputs("second\n", fopen(path, "a"))));

  FILE *file = fopen(path, "r");
  while (fgets(line, sizeof line, file))
    printf("line: %s", line);
  SHOW(ftell(file));
  SHOW(remove(path));
}
