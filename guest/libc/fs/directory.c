// Making and opening directories. Reading one is wasi-libc's job.
#include "checked.h"
#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

int mkdirat(int directory, const char *path, mode_t mode) {
  return checked(__sys_mkdirat(directory, path, mode));
}

int mkdir(const char *path, mode_t mode) {
  return mkdirat(AT_FDCWD, path, mode);
}

DIR *opendir(const char *path) {
  int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (fd < 0)
    return NULL;
  DIR *stream = fdopendir(fd);
  if (!stream)
    close(fd);
  return stream;
}
