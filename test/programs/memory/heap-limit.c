// malloc returns NULL when the machine's memory runs out, and an exit gives it all back.
// @forkbox-only it exhausts the machine's memory
// @memoryMiB 64
#include "check.h"

static void exhaust(void) {
  int mebibytes = 0;
  while (mebibytes < 100 && escape(malloc(1 << 20)))
    mebibytes++;
  SHOW(mebibytes > 32 && mebibytes < 64);
}

int main(void) {
  for (int round = 0; round < 2; round++)
    join(SPAWN(exhaust()));
}
