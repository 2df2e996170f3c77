#include "checked.h"
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int unlinkat(int directory, const char *path, int flags) {
  return checked(__sys_unlinkat(directory, path, flags));
}

int unlink(const char *path) {
  return unlinkat(AT_FDCWD, path, 0);
}

int rmdir(const char *path) {
  return unlinkat(AT_FDCWD, path, AT_REMOVEDIR);
}

int remove(const char *path) {
  int result = __sys_unlinkat(AT_FDCWD, path, 0);
  return result == -EISDIR ? rmdir(path) : checked(result);
}
