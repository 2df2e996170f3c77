// /dev/null is a character device that swallows writes and is always at its end.
#include "check.h"

int main(void) {
  int null = MUST(open("/dev/null", O_RDWR | O_CREAT | O_TRUNC, 0644));
  SHOW(write(null, "swallowed", 9));
  show_read("read", null, 100);
  SHOW(lseek(null, 5, SEEK_SET));
  SHOW(S_ISCHR(stat_of(null).st_mode));
  SHOW(stat_of(null).st_size);
  SHOW(isatty(null));
}
