// Pathname expansion works on one component of the pattern at a time. Each step turns the paths
// matched so far into a list of longer paths.
#include "expand/expand.h"

#include <dirent.h>
#include <sys/stat.h>

static char *without_backslashes(const char *pattern) {
  struct text text = {0};
  for (; *pattern; pattern++)
    text_add_char(&text, *pattern == '\\' && pattern[1] ? *++pattern : *pattern);
  return text_string(&text);
}

static void add_matches(const char *path, const char *pattern, const char *slashes,
                        struct strings *found) {
  DIR *directory = opendir(*path ? path : ".");
  if (!directory)
    return;
  bool wants_hidden = pattern[*pattern == '\\'] == '.';
  for (struct dirent *entry; (entry = readdir(directory));) {
    const char *name = entry->d_name;
    if ((*name != '.' || wants_hidden) && matches(pattern, name, strlen(name)))
      strings_add(found, scratch_format("%s%s%s", path, name, slashes));
  }
  closedir(directory);
}

bool expand_pathname(const char *pattern, struct strings *paths) {
  struct strings found = {0};
  strings_add(&found, "");
  bool all_exist = false;
  while (*pattern && found.count > 0) {
    size_t length = strcspn(pattern, "/"), slash_count = strspn(pattern + length, "/");
    char *component = scratch_copy(pattern, length);
    char *slashes = scratch_copy(pattern + length, slash_count);
    pattern += length + slash_count;

    bool is_wild = has_wildcard(component);
    struct strings longer = {0};
    for (int i = 0; i < found.count; i++) {
      if (is_wild)
        add_matches(found.items[i], component, slashes, &longer);
      else
        strings_add(&longer, scratch_format("%s%s%s", found.items[i],
                                            without_backslashes(component), slashes));
    }
    found = longer;
    all_exist = is_wild && slash_count == 0;
  }

  int first = paths->count;
  for (int i = 0; i < found.count; i++) {
    struct stat file;
    if (all_exist || lstat(found.items[i], &file) == 0)
      strings_add(paths, found.items[i]);
  }
  strings_sort(paths, first);
  return paths->count > first;
}
