#include "lib/files.h"

static bool recurses, removes_empty, forces, asks;

static bool should_ask(const Visit *visit) {
  if (asks || forces)
    return asks;
  return !S_ISLNK(visit->status.st_mode) && isatty(STDIN_FILENO) &&
         faccessat(visit->at, visit->name, W_OK, AT_EACCESS) < 0;
}

// Marks the ancestors of a file that was not removed, by setting their `note`. rm then skips them
// silently, since they are not empty and the user already knows why.
static void keep_parents(Visit *visit) {
  for (Visit *above = visit->parent; above; above = above->parent)
    above->note = above;
}

static void remove_entry(Visit *visit) {
  bool is_folder = S_ISDIR(visit->status.st_mode);
  if (visit->note)
    return;
  bool has_asked = is_folder && recurses && !asks;
  if (!has_asked && should_ask(visit) && !confirm("remove '%s'", visit->path))
    return;
  if (unlinkat(visit->at, visit->name, is_folder ? AT_REMOVEDIR : 0) < 0) {
    complain("cannot remove '%s'", visit->path);
    keep_parents(visit);
  }
}

static bool enter(Visit *visit) {
  if (!S_ISDIR(visit->status.st_mode))
    return true;
  if (!recurses) {
    if (removes_empty)
      remove_entry(visit);
    else
      object("cannot remove '%s': %s", visit->path, strerror(EISDIR));
    return false;
  }
  if (!should_ask(visit))
    // Try to remove the directory first: that works for an empty one even if it is unreadable.
    return unlinkat(visit->at, visit->name, AT_REMOVEDIR) < 0;
  if ((asks && is_empty_directory(visit->at, visit->name)) ||
      confirm("descend into '%s'", visit->path))
    return true;
  keep_parents(visit);
  return false;
}

static bool is_forbidden(const char *path, const struct stat *status) {
  struct stat root;
  char *name = last_component(path);
  bool is_dots = strcmp(name, ".") == 0 || strcmp(name, "..") == 0;
  free(name);
  return is_dots || (stat("/", &root) == 0 && is_same_file(status, &root));
}

static void run(void) {
  for (int option; (option = next_option());) {
    recurses |= option == 'r' || option == 'R';
    removes_empty |= option == 'd';
    if (option == 'f' || option == 'i') {
      forces = option == 'f';
      asks = option == 'i';
    }
  }
  for (char **path = operands(forces ? 0 : 1, ANY_NUMBER); *path; path++) {
    struct stat status;
    if (lstat(*path, &status) < 0) {
      if (!forces || (errno != ENOENT && errno != ENOTDIR))
        complain("cannot remove '%s'", *path);
    } else if (is_forbidden(*path, &status)) {
      object("refusing to remove '%s'", *path);
    } else {
      walk(&(Walker){FOLLOW_NONE, enter, remove_entry}, *path);
    }
  }
}

const Tool rm_tool = {"rm", run, "dfiRr", .usage = "[-dfiRr] FILE..."};
