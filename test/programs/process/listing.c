// The calls beneath ps, given bad arguments.
// @forkbox-only the calls are forkbox's own
#include "check.h"
#include <forkbox/syscalls.h>

enum { RECORD_SIZE = 72 };

static int checked(int result) {
  errno = -result;
  return result < 0 ? -1 : result;
}

int main(int argc, char **argv) {
  int records[2][RECORD_SIZE / sizeof(int)] = {0};
  SHOW(checked(__sys_process_list(records, 1, RECORD_SIZE)));
  SHOW(records[0][0]);
  SHOW(checked(__sys_process_list(records, -1, RECORD_SIZE)));
  SHOW(records[1][0] == getpid());
  SHOW(checked(__sys_process_list(NULL, 2, RECORD_SIZE)));
  SHOW(checked(__sys_process_list(records, 2, 8)));

  char text[256];
  SHOW(checked(__sys_process_arguments(getpid(), text, 3)));
  SHOW(checked(__sys_process_arguments(getpid(), text, sizeof text)) > 0);
  SHOW(strcmp(text, argv[argc - 1]));
  SHOW(checked(__sys_process_arguments(getpid(), text, -1)));
  SHOW(checked(__sys_process_arguments(-1, text, 1)));
}
