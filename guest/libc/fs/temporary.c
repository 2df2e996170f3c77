// Temporary files and their names.
#include "checked.h"
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BLANK "XXXXXX"
#define DEFAULT_TEMPLATE P_tmpdir "/file" BLANK

enum { BLANK_LENGTH = sizeof BLANK - 1, ATTEMPTS = 100 };

// Replaces the template's XXXXXX with random letters, and calls `claim` on the name. Tries again,
// up to ATTEMPTS times, while that fails with EEXIST. Returns its result, or -1 with errno set.
static int claim_name(char *template, int suffix_length, int (*claim)(const char *, int),
                      int flags) {
  static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
  size_t length = strlen(template);
  if (suffix_length < 0 || length < (size_t)suffix_length + BLANK_LENGTH)
    return checked(-EINVAL);
  char *blank = template + length - suffix_length - BLANK_LENGTH;
  if (memcmp(blank, BLANK, BLANK_LENGTH) != 0)
    return checked(-EINVAL);

  int result = -EEXIST;
  for (int attempt = 0; attempt < ATTEMPTS && result == -EEXIST; attempt++) {
    getentropy(blank, BLANK_LENGTH);
    for (int i = 0; i < BLANK_LENGTH; i++)
      blank[i] = letters[(unsigned char)blank[i] % (sizeof letters - 1)];
    result = claim(template, flags);
  }
  return checked(result);
}

static int claim_file(const char *path, int flags) {
  return __sys_openat(AT_FDCWD, path, (flags & ~O_ACCMODE) | O_RDWR | O_CREAT | O_EXCL, 0600);
}

static int claim_directory(const char *path, int mode) {
  return __sys_mkdirat(AT_FDCWD, path, mode);
}

// Checks that no file has this name now, and creates nothing.
static int claim_nothing(const char *path, int lookup) {
  int result = __sys_faccessat(AT_FDCWD, path, F_OK, lookup);
  return result == -ENOENT ? 0 : result == 0 ? -EEXIST : result;
}

static char *free_name(char *template) {
  return claim_name(template, 0, claim_nothing, AT_SYMLINK_NOFOLLOW) < 0 ? NULL : template;
}

int mkostemps(char *template, int suffix_length, int flags) {
  return claim_name(template, suffix_length, claim_file, flags);
}

int mkstemps(char *template, int suffix_length) {
  return mkostemps(template, suffix_length, 0);
}

int mkostemp(char *template, int flags) {
  return mkostemps(template, 0, flags);
}

int mkstemp(char *template) {
  return mkostemps(template, 0, 0);
}

char *mkdtemp(char *template) {
  return claim_name(template, 0, claim_directory, 0700) < 0 ? NULL : template;
}

char *mktemp(char *template) {
  if (!free_name(template))
    *template = '\0';
  return template;
}

char *tmpnam(char *buffer) {
  static char own[L_tmpnam];
  return free_name(strcpy(buffer ? buffer : own, DEFAULT_TEMPLATE));
}

char *tempnam(const char *directory, const char *prefix) {
  const char *chosen = getenv("TMPDIR");
  if (!chosen || access(chosen, W_OK | X_OK) < 0)
    chosen = directory && access(directory, W_OK | X_OK) == 0 ? directory : P_tmpdir;
  char *path;
  if (asprintf(&path, "%s/%.5s" BLANK, chosen, prefix ? prefix : "file") < 0)
    return NULL;
  if (free_name(path))
    return path;
  free(path);
  return NULL;
}

FILE *tmpfile(void) {
  char path[] = DEFAULT_TEMPLATE;
  int fd = mkstemp(path);
  if (fd < 0)
    return NULL;
  unlink(path);
  FILE *stream = fdopen(fd, "w+");
  if (!stream)
    close(fd);
  return stream;
}
