// Recursion 100,000 deep forks at the bottom, and both processes return through every frame.
#include "check.h"

static pid_t child;

static unsigned descend(unsigned depth) {
  volatile unsigned in_memory = depth * 7;
  if (depth == 0)
    return (child = MUST(fork())) == 0;
  unsigned below = descend(depth - 1);
  return (below * 31 + depth) ^ in_memory;
}

int main(void) {
  unsigned result = descend(100000);
  if (child)
    join(child);
  SAY("%s: %u", child ? "parent" : "child", result);
}
