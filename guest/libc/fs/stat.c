#include "checked.h"
#include "descriptor.h"
#include <sys/stat.h>

int fstatat(int directory, const char *restrict path, struct stat *restrict result, int flags) {
  return checked(__sys_fstatat(directory, path, result, flags));
}

int stat(const char *restrict path, struct stat *restrict result) {
  return fstatat(AT_FDCWD, path, result, 0);
}

int lstat(const char *restrict path, struct stat *restrict result) {
  return fstatat(AT_FDCWD, path, result, AT_SYMLINK_NOFOLLOW);
}

int fstat(int fd, struct stat *result) {
  return fstatat(only_descriptor(fd), "", result, AT_EMPTY_PATH);
}
