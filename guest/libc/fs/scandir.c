#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>

typedef int (*filter_t)(const struct dirent *);
typedef int (*order_t)(const struct dirent **, const struct dirent **);

struct list {
  struct dirent **entries;
  size_t count, capacity;
};

static bool append(struct list *list, const struct dirent *entry) {
  if (list->count == list->capacity) {
    list->capacity = 2 * list->capacity + 8;
    struct dirent **entries = reallocarray(list->entries, list->capacity, sizeof *entries);
    if (!entries)
      return false;
    list->entries = entries;
  }
  struct dirent *copy = malloc(sizeof *copy);
  if (!copy)
    return false;
  *copy = *entry;
  list->entries[list->count++] = copy;
  return true;
}

// Returns 0 or an errno.
static int collect(DIR *stream, filter_t wanted, struct list *list) {
  for (;;) {
    errno = 0;
    const struct dirent *entry = readdir(stream);
    if (!entry)
      return errno;
    if ((!wanted || wanted(entry)) && !append(list, entry))
      return ENOMEM;
  }
}

int scandirat(int directory, const char *path, struct dirent ***result, filter_t wanted,
              order_t order) {
  DIR *stream = opendirat(directory, path);
  if (!stream)
    return -1;
  struct list list = {0};
  int saved = errno, error = collect(stream, wanted, &list);
  closedir(stream);
  errno = error ? error : saved;
  if (error) {
    while (list.count > 0)
      free(list.entries[--list.count]);
    free(list.entries);
    return -1;
  }
  if (order)
    qsort(list.entries, list.count, sizeof *list.entries,
          (int (*)(const void *, const void *))order);
  *result = list.entries;
  return list.count;
}

int scandir(const char *path, struct dirent ***result, filter_t wanted, order_t order) {
  return scandirat(AT_FDCWD, path, result, wanted, order);
}
