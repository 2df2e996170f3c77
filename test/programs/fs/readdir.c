// A directory lists each entry once, also across many reads and while entries are removed.
#include "check.h"
#include <dirent.h>

static int by_name(const void *left, const void *right) {
  return strcmp(left, right);
}

static void list(const char *path) {
  char lines[8][300];
  int count = 0;
  DIR *directory = opendir(path);
  for (struct dirent *entry; count < 8 && (entry = readdir(directory)); count++)
    sprintf(lines[count], "%s %s", entry->d_name, entry->d_type == DT_DIR ? "directory" : "file");
  closedir(directory);
  qsort(lines, count, sizeof *lines, by_name);
  for (int i = 0; i < count; i++)
    SAY("%s: %s", path, lines[i]);
}

static int remove_while_reading(const char *path) {
  int removed = 0;
  DIR *directory = opendir(path);
  for (struct dirent *entry; (entry = readdir(directory));)
    if (entry->d_name[0] != '.')
      MUST(unlinkat(dirfd(directory), entry->d_name, 0)), removed++;
  closedir(directory);
  return removed;
}

int main(void) {
  MUST(mkdir("top", 0755));
  MUST(mkdir("top/many", 0755));
  close(new_file("top/note", ""));
  list("top");

  for (int i = 0; i < 500; i++) {
    char path[64];
    sprintf(path, "top/many/a-rather-long-file-name-%d", i);
    close(new_file(path, ""));
  }
  SHOW(remove_while_reading("top/many"));
  SHOW(rmdir("top/many"));
  list("top");
  SHOW(opendir("top/note") ? 0 : -1);
}
