#include "lib/files.h"
#include <libgen.h>

static bool is_symbolic, forces, follows_source;

static bool stat_parent(const char *path, struct stat *status) {
  char *copy = copy_text(path);
  bool exists = stat(dirname(copy), status) == 0;
  free(copy);
  return exists;
}

static bool is_same_entry(const char *a, const char *b) {
  struct stat parent_a, parent_b;
  char *name_a = last_component(a), *name_b = last_component(b);
  bool is_same = strcmp(name_a, name_b) == 0 && stat_parent(a, &parent_a) &&
                 stat_parent(b, &parent_b) && is_same_file(&parent_a, &parent_b);
  free(name_a);
  free(name_b);
  return is_same;
}

static int create(const char *source, const char *target) {
  if (is_symbolic)
    return symlink(source, target);
  return linkat(AT_FDCWD, source, AT_FDCWD, target, follows_source ? AT_SYMLINK_FOLLOW : 0);
}

static void make_link(const char *source, const char *target) {
  if (create(source, target) == 0)
    return;
  bool replaces = forces && errno == EEXIST;
  if (replaces && is_same_entry(source, target))
    object("'%s' and '%s' are the same file", source, target);
  else if (!replaces || unlink(target) < 0 || create(source, target) < 0)
    complain("cannot link '%s' to '%s'", target, source);
}

static void run(void) {
  bool keeps_out_of_link = false;
  for (int option; (option = next_option());) {
    is_symbolic |= option == 's';
    forces |= option == 'f';
    keeps_out_of_link |= option == 'n';
    if (option == 'L' || option == 'P')
      follows_source = option == 'L';
  }
  char **paths = operands(1, ANY_NUMBER);
  char *into_cwd[] = {paths[0], ".", NULL};
  if (!paths[1])
    paths = into_cwd;
  struct stat last;
  bool is_link = lstat(paths[count_words(paths) - 1], &last) == 0 && S_ISLNK(last.st_mode);
  for_each_source(paths, !(keeps_out_of_link && is_link), make_link);
}

const Tool ln_tool = {"ln", run, "fLnPs", .usage = "[-fLnPs] SOURCE... [TARGET]"};
