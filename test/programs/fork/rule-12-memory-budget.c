// fork fails with ENOMEM once the copies fill the machine, and works again when one has gone.
// @forkbox-only it exhausts the machine's memory
// @memoryMiB 128
#include "processes.h"

enum { SIZE = 20 << 20, MOST = 7 };

static int fill_and_drain(const char *heap) {
  pid_t children[MOST], child = 0;
  int made = 0;
  while (made < MOST && (child = fork()) > 0)
    children[made++] = child;
  if (child == 0)
    for (;;)
      pause();
  SAY("fork: %s", child == -1 ? errno_name(errno) : "never failed");
  if (made < 2)
    errx(1, "only %d copies fit", made);
  for (int i = 0; i < made; i++) {
    kill(children[i], SIGKILL);
    MUST(waitpid(children[i], NULL, 0));
    if (i == 0)
      reap("in the freed room", SPAWN(exit(!all_bytes_are(heap, SIZE, 1))));
  }
  REFUSED(wait(NULL), ECHILD);
  return made;
}

int main(void) {
  char *heap = escape(malloc(SIZE));
  memset(heap, 1, SIZE);
  int first = fill_and_drain(heap);
  int second = fill_and_drain(heap);
  SHOW(first == second);
}
