#include "lib/files.h"

// The letter of whichever of -f, -i and -n was given last, or 0.
static int policy;

static bool may_replace(const char *target, const struct stat *status) {
  bool is_protected =
      !policy && !S_ISLNK(status->st_mode) && isatty(STDIN_FILENO) && access(target, W_OK) < 0;
  return policy == 'i' || is_protected ? confirm("overwrite '%s'", target) : policy != 'n';
}

// A machine has one file system, so rename never fails with EXDEV.
static void move(const char *source, const char *target) {
  struct stat moved, replaced, linked;
  if (lstat(source, &moved) < 0) {
    complain("%s", source);
    return;
  }
  if (lstat(target, &replaced) == 0) {
    if (!may_replace(target, &replaced))
      return;
    if (is_same_file(&moved, &replaced) ||
        (stat(source, &linked) == 0 && is_same_file(&linked, &replaced))) {
      object("'%s' and '%s' are the same file", source, target);
      return;
    }
  }
  if (rename(source, target) < 0)
    complain("cannot move '%s' to '%s'", source, target);
}

static void run(void) {
  for (int option; (option = next_option());)
    policy = option;
  for_each_source(operands(2, ANY_NUMBER), true, move);
}

const Tool mv_tool = {"mv", run, "fin", .usage = "[-fin] SOURCE... TARGET"};
