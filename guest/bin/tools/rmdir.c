#include "lib/tool.h"
#include <libgen.h>

static void remove_directory(char *path, bool with_parents) {
  for (;; path = dirname(path)) {
    if (rmdir(path) < 0) {
      complain("cannot remove '%s'", path);
      return;
    }
    const char *slash = strchr(path + strspn(path, "/"), '/');
    if (!with_parents || !slash || !slash[strspn(slash, "/")])
      return;
  }
}

static void run(void) {
  bool with_parents = false;
  while (next_option())
    with_parents = true;
  for (char **path = operands(1, ANY_NUMBER); *path; path++)
    remove_directory(*path, with_parents);
}

const Tool rmdir_tool = {"rmdir", run, "p", .usage = "[-p] DIRECTORY..."};
