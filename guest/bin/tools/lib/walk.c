#include "files.h"
#include <dirent.h>

Following following_of(int option) {
  return option == 'L' ? FOLLOW_ALL : option == 'H' ? FOLLOW_OPERANDS : FOLLOW_NONE;
}

static int compare_names(const void *a, const void *b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

char **list_directory(int at, const char *path) {
  int fd = openat(at, path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (fd < 0)
    return NULL;
  DIR *directory = fdopendir(fd);
  if (!directory)
    die("%s", path);

  char **names = NULL;
  size_t count = 0;
  for (struct dirent *entry; errno = 0, entry = readdir(directory);)
    if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
      PUSH(names, count, copy_text(entry->d_name));
  int error = errno;
  closedir(directory);
  PUSH(names, count, NULL);
  qsort(names, count - 1, sizeof *names, compare_names);
  if (!error)
    return names;
  free_words(names);
  errno = error;
  return NULL;
}

bool is_empty_directory(int at, const char *path) {
  char **names = list_directory(at, path);
  bool is_empty = names && !*names;
  free_words(names);
  return is_empty;
}

// Fills in visit->status, or returns false. A dangling symbolic link gets the status of the link
// itself.
static bool examine(Visit *visit, bool follows) {
  if (follows && fstatat(visit->at, visit->name, &visit->status, 0) == 0)
    return true;
  if (follows && errno != ENOENT)
    return false;
  return fstatat(visit->at, visit->name, &visit->status, AT_SYMLINK_NOFOLLOW) == 0;
}

bool closes_loop(const Visit *visit) {
  for (const Visit *above = visit->parent; above; above = above->parent)
    if (is_same_file(&above->status, &visit->status))
      return true;
  return false;
}

static void visit_tree(const Walker *walker, Visit *visit);

static void visit_content(const Walker *walker, Visit *parent) {
  char **names = list_directory(parent->at, parent->name);
  int fd = names ? openat(parent->at, parent->name, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
  if (fd < 0) {
    complain("%s", parent->path);
  } else {
    for (char **name = names; *name; name++) {
      char *path = join_path(parent->path, *name);
      visit_tree(walker, &(Visit){parent, path, fd, *name, .depth = parent->depth + 1});
      free(path);
    }
    close(fd);
  }
  free_words(names);
}

static void visit_tree(const Walker *walker, Visit *visit) {
  Following needed = visit->parent ? FOLLOW_ALL : FOLLOW_OPERANDS;
  if (!examine(visit, walker->following >= needed)) {
    complain("%s", visit->path);
  } else if (S_ISDIR(visit->status.st_mode) && closes_loop(visit)) {
    object("%s: the directory is inside itself", visit->path);
  } else if (walker->enter(visit)) {
    if (S_ISDIR(visit->status.st_mode))
      visit_content(walker, visit);
    if (walker->leave)
      walker->leave(visit);
  }
}

void walk(const Walker *walker, const char *path) {
  visit_tree(walker, &(Visit){.path = path, .at = AT_FDCWD, .name = path});
}
