// RLIMIT_FSIZE cuts a write short, and the next one raises SIGXFSZ.
#include "check.h"
#include <sys/resource.h>

int main(void) {
  int fd = new_file("file", "");
  MUST(setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}));
  MUST(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, 4}));
  SHOW(write(fd, "abcdef", 6));
  reap("writer", SPAWN(put(fd, "e")));
  reap("truncator", SPAWN(MUST(ftruncate(fd, 5))));
  signal(SIGXFSZ, SIG_IGN);
  SHOW(write(fd, "e", 1));
  SHOW(pwrite(fd, "D", 1, 3));
  SHOW(ftruncate(fd, 5));
  SHOW(posix_fallocate(fd, 0, 5) == EFBIG);
  show_file("file");
}
