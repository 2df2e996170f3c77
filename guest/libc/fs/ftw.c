// Walking a tree. wasi-libc lacks ftw and FTW_CHDIR. A directory is read whole before the walk goes
// into it, so the limit on descriptors never matters.
#include "checked.h"
#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct walk {
  // Exactly one callback is set: `visit` for nftw, or `visit_plainly` for ftw.
  int (*visit)(const char *, const struct stat *, int, struct FTW *);
  int (*visit_plainly)(const char *, const struct stat *, int);
  int flags;
  // The directory that `path` is relative to, even after FTW_CHDIR has changed directory.
  int origin;
  char path[PATH_MAX];
};

// The directories that the walk is inside, for noticing a symbolic link back to one.
struct ancestor {
  ino_t number;
  const struct ancestor *parent;
};

static int enter_parent(struct walk *walk, int base) {
  char first = walk->path[base];
  walk->path[base] = '\0';
  int result = fchdir(walk->origin) < 0 || (base > 0 && chdir(walk->path) < 0) ? -1 : 0;
  walk->path[base] = first;
  return result;
}

static int report(struct walk *walk, const struct stat *status, int kind, struct FTW place) {
  if (walk->visit_plainly)
    return walk->visit_plainly(walk->path, status, kind == FTW_SLN ? FTW_NS : kind);
  if ((walk->flags & FTW_CHDIR) && enter_parent(walk, place.base) < 0)
    return -1;
  return walk->visit(walk->path, status, kind, &place);
}

static int classify(const struct walk *walk, struct stat *status) {
  int lookup = walk->flags & FTW_PHYS ? AT_SYMLINK_NOFOLLOW : 0;
  if (fstatat(walk->origin, walk->path, status, lookup) < 0)
    return fstatat(walk->origin, walk->path, status, AT_SYMLINK_NOFOLLOW) < 0 ? FTW_NS : FTW_SLN;
  if (!S_ISDIR(status->st_mode))
    return S_ISLNK(status->st_mode) ? FTW_SL : FTW_F;
  return faccessat(walk->origin, walk->path, R_OK, AT_EACCESS) < 0 ? FTW_DNR : FTW_D;
}

static int is_child(const struct dirent *entry) {
  return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static int walk_path(struct walk *walk, struct FTW place, const struct ancestor *ancestors);

static int walk_children(struct walk *walk, int level, const struct ancestor *ancestors) {
  struct dirent **entries;
  int count = scandirat(walk->origin, walk->path, &entries, is_child, NULL);
  if (count < 0)
    return -1;
  size_t length = strlen(walk->path), base = length + (walk->path[length - 1] != '/');
  int result = 0;
  for (int i = 0; i < count; free(entries[i++])) {
    if (result == 0 && base + strlen(entries[i]->d_name) >= PATH_MAX)
      result = checked(-ENAMETOOLONG);
    if (result != 0)
      continue;
    walk->path[base - 1] = '/';
    strcpy(walk->path + base, entries[i]->d_name);
    result = walk_path(walk, (struct FTW){base, level}, ancestors);
  }
  free(entries);
  walk->path[length] = '\0';
  return result;
}

static int walk_path(struct walk *walk, struct FTW place, const struct ancestor *ancestors) {
  struct stat status = {0};
  int kind = classify(walk, &status);
  if (kind == FTW_NS && place.level == 0)
    return -1;
  if (kind != FTW_D)
    return report(walk, &status, kind, place);
  for (const struct ancestor *above = ancestors; above; above = above->parent)
    if (above->number == status.st_ino)
      return 0;

  bool reports_last = walk->flags & FTW_DEPTH;
  int result = reports_last ? 0 : report(walk, &status, FTW_D, place);
  if (result == 0)
    result = walk_children(walk, place.level + 1, &(struct ancestor){status.st_ino, ancestors});
  return result == 0 && reports_last ? report(walk, &status, FTW_DP, place) : result;
}

static int walk_tree(struct walk *walk, const char *path) {
  size_t length = strlcpy(walk->path, path, PATH_MAX);
  if (length >= PATH_MAX)
    return checked(-ENAMETOOLONG);
  while (length > 1 && walk->path[length - 1] == '/')
    walk->path[--length] = '\0';
  const char *slash = strrchr(walk->path, '/');
  struct FTW top = {.base = slash ? slash + 1 - walk->path : 0};

  if ((walk->origin = open(".", O_PATH | O_CLOEXEC)) < 0)
    return -1;
  int result = walk_path(walk, top, NULL);
  if ((walk->flags & FTW_CHDIR) && fchdir(walk->origin) < 0)
    result = -1;
  close(walk->origin);
  return result;
}

int nftw(const char *path, int (*visit)(const char *, const struct stat *, int, struct FTW *),
         int descriptors, int flags) {
  (void)descriptors;
  return walk_tree(&(struct walk){.visit = visit, .flags = flags}, path);
}

int ftw(const char *path, int (*visit)(const char *, const struct stat *, int), int descriptors) {
  (void)descriptors;
  return walk_tree(&(struct walk){.visit_plainly = visit}, path);
}
