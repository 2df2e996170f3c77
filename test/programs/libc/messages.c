// strerror and the functions that print through it.
#include "check.h"
#include <error.h>

int main(void) {
  MUST(dup2(STDOUT_FILENO, STDERR_FILENO));
  int numbers[] = {0, E2BIG, EAGAIN, ECHILD, EINTR, EIO, ENOMEM, ENOTTY, ERANGE, EXDEV, -1, 9999};
  for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
    char buffer[64];
    SAY("%s; %s", strerror(numbers[i]), strerror_r(numbers[i], buffer, sizeof buffer));
  }
  errno = EBUSY;
  SAY("%m");

  program_invocation_name = "dir/name";
  printf("flushed first\n");
  error(0, ENOENT, "file %d", 1);
  error_one_per_line = 1;
  for (int line = 4; line < 8; line++)
    error_at_line(0, 0, "a.c", line / 2, "line %d", line);
  SHOW(error_message_count);
  reap("fatal", SPAWN(error(3, 0, "the end")));
}
