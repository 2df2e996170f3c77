// A large shared mapping makes a turn longer, which must not let the engine's stack overflow.
#include "check.h"

#include <sys/mman.h>

static volatile int one = 1;

static int descend(int depth) {
  return depth == 0 ? 0 : descend(depth - 1) * one + one;
}

int main(void) {
  pid_t rival = SPAWN(while (one) continue);
  if (mmap(NULL, 16 << 20, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0) == MAP_FAILED)
    err(1, "mmap");
  sched_yield();
  SHOW(descend(100000));
  kill(rival, SIGKILL);
}
