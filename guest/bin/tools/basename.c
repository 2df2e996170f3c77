#include "lib/files.h"

static void run(void) {
  char **words = operands(1, 2);
  char *name = last_component(words[0]);
  size_t length = strlen(name), suffix = words[1] ? strlen(words[1]) : 0;
  if (suffix > 0 && suffix < length && strcmp(name + length - suffix, words[1]) == 0)
    length -= suffix;
  put_line(name, length);
  free(name);
}

const Tool basename_tool = {"basename", run, "+", .usage = "PATH [SUFFIX]"};
