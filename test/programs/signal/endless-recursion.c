// Endless recursion is SIGSEGV, whether its frames are large, small or hold no memory at all.
#include "check.h"

static volatile int forever = 1;

static int large_frames(void) {
  char array[3000];
  memset(escape(array), 1, sizeof array);
  return forever ? large_frames() + *(char *)escape(array) : 0;
}

static int small_frames(int depth) {
  volatile int kept = depth;
  return forever ? small_frames(depth + 1) + kept : 0;
}

static void bare_frames(void) {
  if (forever)
    bare_frames();
  forever = 0;
}

int main(void) {
  reap("large frames", SPAWN(exit(large_frames())));
  reap("small frames", SPAWN(exit(small_frames(0))));
  reap("bare frames", SPAWN(bare_frames()));
}
