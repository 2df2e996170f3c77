#include "lib/tool.h"
#include <libgen.h>

static void run(void) {
  for (char **path = operands(1, ANY_NUMBER); *path; path++)
    puts(dirname(*path));
}

const Tool dirname_tool = {"dirname", run, .usage = "PATH..."};
