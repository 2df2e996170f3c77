#include "checked.h"
#include <fcntl.h>
#include <sys/stat.h>

int mknodat(int directory, const char *path, mode_t mode, dev_t device) {
  return checked(__sys_mknodat(directory, path, mode, device));
}

int mknod(const char *path, mode_t mode, dev_t device) {
  return mknodat(AT_FDCWD, path, mode, device);
}

int mkfifoat(int directory, const char *path, mode_t mode) {
  return mknodat(directory, path, mode | S_IFIFO, 0);
}

int mkfifo(const char *path, mode_t mode) {
  return mkfifoat(AT_FDCWD, path, mode);
}
