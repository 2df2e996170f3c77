#include "checked.h"
#include "shm_path.h"
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int __shm_path(char path[SHM_PATH_MAX], const char *prefix, const char *name) {
  name += strspn(name, "/");
  if (strlen(prefix) + strlen(name) > NAME_MAX)
    return checked(-ENAMETOOLONG);
  if (!*name || strchr(name, '/'))
    return checked(-EINVAL);
  strcpy(stpcpy(stpcpy(path, SHM_DIRECTORY), prefix), name);
  return 0;
}

int __shm_remove(const char *prefix, const char *name) {
  char path[SHM_PATH_MAX];
  if (__shm_path(path, prefix, name) == 0 && unlink(path) == 0)
    return 0;
  return checked(errno == EPERM ? -EACCES : errno == EINVAL ? -ENOENT : -errno);
}

int shm_open(const char *name, int flags, mode_t mode) {
  char path[SHM_PATH_MAX];
  if (__shm_path(path, "", name) < 0)
    return -1;
  int fd = __sys_openat(AT_FDCWD, path, flags | O_NOFOLLOW | O_CLOEXEC, mode);
  return checked(fd == -EISDIR ? -EINVAL : fd);
}

int shm_unlink(const char *name) {
  return __shm_remove("", name);
}
