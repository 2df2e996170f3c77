#include "files.h"

char *join_path(const char *directory, const char *name) {
  size_t length = strlen(directory);
  bool needs_slash = length > 0 && directory[length - 1] != '/';
  return format_text("%s%s%s", directory, needs_slash ? "/" : "", name);
}

char *last_component(const char *path) {
  size_t end = strlen(path);
  while (end > 1 && path[end - 1] == '/')
    end--;
  size_t start = end > 0 ? end - 1 : 0;
  while (start > 0 && path[start - 1] != '/')
    start--;
  return format_text("%.*s", (int)(end - start), path + start);
}

char *read_link(int at, const char *path) {
  char target[PATH_MAX];
  ssize_t length = readlinkat(at, path, target, sizeof target);
  return length < 0 ? NULL : format_text("%.*s", (int)length, target);
}

bool is_directory(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_same_file(const struct stat *a, const struct stat *b) {
  return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

int compare_times(struct timespec a, struct timespec b) {
  if (a.tv_sec != b.tv_sec)
    return a.tv_sec < b.tv_sec ? -1 : 1;
  return (a.tv_nsec > b.tv_nsec) - (a.tv_nsec < b.tv_nsec);
}

void for_each_source(char **paths, bool may_enter_target,
                     void (*act)(const char *source, const char *target)) {
  int sources = count_words(paths) - 1;
  const char *last = paths[sources];
  if (!may_enter_target || !is_directory(last)) {
    if (sources > 1)
      refuse("target '%s' is not a directory", last);
    act(paths[0], last);
    return;
  }
  for (int i = 0; i < sources; i++) {
    char *name = last_component(paths[i]);
    // A source named ".." must not give a target outside the directory.
    char *target = join_path(last, strcmp(name, "..") == 0 ? "." : name);
    act(paths[i], target);
    free(target);
    free(name);
  }
}
