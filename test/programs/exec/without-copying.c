// vfork and posix_spawn need no room for a copy of the parent.
// @forkbox-only it exhausts the machine's memory
// @memoryMiB 96
#include "processes.h"

#include <spawn.h>

enum { SIZE = 56 << 20 };

int main(int argc, char **argv) {
  if (argc > 1)
    return 3;
  memset(escape(malloc(SIZE)), 1, SIZE);
  REFUSED(fork(), ENOMEM);
  pid_t child = vfork();
  if (child == 0)
    execl(argv[0], "name", "child", NULL), _exit(127);
  reap("vfork", MUST(child));
  pid_t spawned;
  EXPECT(posix_spawn(&spawned, argv[0], NULL, NULL, STRINGS("name", "child"), environ) == 0);
  reap("posix_spawn", spawned);
}
