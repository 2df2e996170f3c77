#include "lib/files.h"

static bool names_cwd(const char *path) {
  if (!path || *path != '/')
    return false;
  char *closed = format_text("%s/", path);
  bool has_dots = strstr(closed, "/./") || strstr(closed, "/../");
  free(closed);
  struct stat named, actual;
  return !has_dots && stat(path, &named) == 0 && stat(".", &actual) == 0 &&
         is_same_file(&named, &actual);
}

static void run(void) {
  bool is_logical = true;
  for (int option; (option = next_option());)
    is_logical = option == 'L';
  operands(0, 0);
  const char *path = getenv("PWD");
  if (!(is_logical && names_cwd(path)) && !(path = getcwd(NULL, 0)))
    die("cannot find the working directory");
  puts(path);
}

const Tool pwd_tool = {"pwd", run, "LP", .usage = "[-L | -P]"};
