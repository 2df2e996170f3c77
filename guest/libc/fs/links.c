#include "checked.h"
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int linkat(int directory, const char *path, int new_directory, const char *new_path, int flags) {
  return checked(__sys_linkat(directory, path, new_directory, new_path, flags));
}

int link(const char *path, const char *new_path) {
  return linkat(AT_FDCWD, path, AT_FDCWD, new_path, 0);
}

int symlinkat(const char *target, int directory, const char *path) {
  return checked(__sys_symlinkat(target, directory, path));
}

int symlink(const char *target, const char *path) {
  return symlinkat(target, AT_FDCWD, path);
}

ssize_t readlinkat(int directory, const char *restrict path, char *restrict buffer, size_t size) {
  return checked(__sys_readlinkat(directory, path, buffer, size));
}

ssize_t readlink(const char *restrict path, char *restrict buffer, size_t size) {
  return readlinkat(AT_FDCWD, path, buffer, size);
}

int renameat(int directory, const char *path, int new_directory, const char *new_path) {
  return checked(__sys_renameat2(directory, path, new_directory, new_path, 0));
}

int rename(const char *path, const char *new_path) {
  return renameat(AT_FDCWD, path, AT_FDCWD, new_path);
}
