// A fork whose copy does not fit in the budget fails with ENOMEM and leaves nothing of a child.
// @forkbox-only it exhausts the machine's memory
// @memoryMiB 64
#include "check.h"

enum { SIZE = 40 << 20 };

static void fork_with_big_heap(void) {
  char *heap = escape(malloc(SIZE));
  if (!heap)
    errx(1, "the heap itself should fit");
  memset(heap, 1, SIZE);
  Pipe gate = new_pipe();
  SHOW(fork());
  SHOW(wait(NULL));
  await_close(gate);
  SHOW(all_bytes_are(heap, SIZE, 1));
}

int main(void) {
  // The second round fits only if the first gave everything back.
  for (int round = 0; round < 2; round++)
    join(SPAWN(fork_with_big_heap()));
}
