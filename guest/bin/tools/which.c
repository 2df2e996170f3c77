#include "lib/files.h"

static bool show_if_program(const char *path) {
  struct stat status;
  bool is_program = stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
  if (is_program)
    puts(path);
  return is_program;
}

static bool search(const char *name, bool shows_all) {
  if (strchr(name, '/'))
    return show_if_program(name);
  bool is_found = false;
  for (const char *next = getenv("PATH"); next && (shows_all || !is_found);) {
    int length = strcspn(next, ":");
    char *path = length ? format_text("%.*s/%s", length, next, name) : join_path(".", name);
    is_found |= show_if_program(path);
    free(path);
    next = next[length] ? next + length + 1 : NULL;
  }
  return is_found;
}

static void run(void) {
  bool shows_all = false;
  while (next_option())
    shows_all = true;
  char **names = operands(0, ANY_NUMBER);
  exit_status = !*names;
  for (; *names; names++)
    if (!search(*names, shows_all))
      exit_status = 1;
}

const Tool which_tool = {"which", run, "+a", "[-a] NAME...", 2};
