#include "checked.h"
#include <fcntl.h>
#include <sys/stat.h>

int mkdirat(int directory, const char *path, mode_t mode) {
  return checked(__sys_mkdirat(directory, path, mode));
}

int mkdir(const char *path, mode_t mode) {
  return mkdirat(AT_FDCWD, path, mode);
}
