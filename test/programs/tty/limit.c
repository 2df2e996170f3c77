// Terminals count against the memory budget, and closing them gives it back.
// @forkbox-only it uses up the machine's memory
// @memoryMiB 4
#include "check.h"

static int open_all_and_close(void) {
  int count = 0;
  while (posix_openpt(O_RDWR) >= 0)
    count++;
  SAY("%s", errno_name(errno));
  for (int i = 0; i < count; i++)
    MUST(close(3 + i));
  return count;
}

int main(void) {
  int first = open_all_and_close();
  SHOW(first > 10 && open_all_and_close() == first);
  SHOW(open("/dev/pts/0", O_RDWR));
}
