// An increment of a shared counter is not atomic.
// @forkbox-only Whether Linux loses an update depends on its processors.
#include "sharing.h"

enum { ROUNDS = 2000000 };

int main(void) {
  volatile int *counter = (int *)map_shared(sizeof *counter, READ_WRITE, -1, 0);
  pid_t child = MUST(fork());
  for (int i = 0; i < ROUNDS; i++)
    ++*counter;
  if (child == 0)
    return 0;
  join(child);
  SHOW(*counter > 0 && *counter < 2 * ROUNDS);
}
