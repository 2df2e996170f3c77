#include "lib/files.h"

static void run(void) {
  mode_t mask = umask(0), mode = 0666 & ~mask;
  while (next_option())
    mode = change_mode(optarg, 0666, mask);
  for (char **path = operands(1, ANY_NUMBER); *path; path++)
    if (mkfifo(*path, mode) < 0)
      complain("cannot create '%s'", *path);
}

const Tool mkfifo_tool = {"mkfifo", run, "m:", .usage = "[-m MODE] FILE..."};
