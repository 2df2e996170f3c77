// dup finds the lowest free descriptor among thousands, wherever the holes are.
#include "check.h"
#include <sys/resource.h>

enum { COUNT = 9000 };

int main(void) {
  static char is_free[COUNT + 1];
  MUST(setrlimit(RLIMIT_NOFILE, &(struct rlimit){COUNT + 1, COUNT + 1}));
  while (MUST(dup(1)) < COUNT - 1) {
  }
  is_free[COUNT] = 1;
  int wrong = 0;
  for (int round = 0; round < 2000; round++) {
    for (int holes = rand() % 3; holes > 0; holes--) {
      // Often at the edge of a word of the kernel's bitmap.
      int fd = rand() % 2 ? 3 + rand() % (COUNT - 3) : 64 * (1 + rand() % 140) - rand() % 2;
      close(fd);
      is_free[fd] = 1;
    }
    int lowest = rand() % 2 ? 0 : rand() % COUNT, expected = lowest;
    while (!is_free[expected])
      expected++;
    wrong += fcntl(1, F_DUPFD, lowest) != expected;
    is_free[expected] = expected == COUNT;
    close(COUNT);
  }
  SHOW(wrong);
}
