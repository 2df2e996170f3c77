// A parent sees the low eight bits of an exit status, however the child exits.
#include "check.h"

int main(void) {
  reap("exit(0)", SPAWN(exit(0)));
  reap("exit(255)", SPAWN(exit(255)));
  reap("exit(256 + 9)", SPAWN(exit(256 + 9)));
  reap("_exit(-2)", SPAWN(_exit(-2)));
  reap("_Exit(139)", SPAWN(_Exit(139)));
  pid_t child = MUST(fork());
  if (child == 0)
    return 42;
  reap("return 42", child);
}
