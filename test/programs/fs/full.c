// Whatever fills the memory is refused with an errno, and is given back when it goes.
// @forkbox-only it fills the file system
// @memoryMiB 2
#include "check.h"
#include <sys/statvfs.h>

static long long free_space(void) {
  struct statvfs system;
  MUST(statvfs("/", &system));
  return system.f_ffree;
}

static const char *name(int number) {
  static char text[16];
  snprintf(text, sizeof text, "%d", number);
  return text;
}

int main(void) {
  static char target[4000];
  memset(target, 'x', sizeof target - 1);
  int fd = new_file("file", ""), count = 0;
  long long before = free_space();

  SHOW(posix_fallocate(fd, 0, 1LL << 40) == ENOSPC && free_space() == before);
  while (symlink(target, name(count)) == 0 || link("file", name(count)) == 0)
    count++;
  SAY("names: %s", errno_name(errno));
  SHOW(rename("0", "moved") || rename("moved", "0"));
  while (count > 0)
    MUST(unlink(name(--count)));
  SHOW(symlink(target, "file"));
  SHOW(free_space() - before);

  // The heap's holes may make it fail half way. It must then keep nothing, and spoil nothing.
  int spare = 20;
  for (; posix_fallocate(fd, 0, (before - spare) * 2048) == ENOSPC; spare += 20)
    if (free_space() != before)
      SAY("a failed posix_fallocate has kept memory");
  SHOW(spare < before / 2);
  struct flock byte = {.l_type = F_WRLCK, .l_len = 1};
  while (fcntl(fd, F_SETLK, &byte) == 0)
    byte.l_start += 2;
  SAY("locks: %s", errno_name(errno));
  MUST(ftruncate(fd, 0));
  MUST(close(fd));
  MUST(open("file", O_RDONLY));
  SHOW(free_space() - before);
}
