#include "checked.h"
#include "descriptor.h"
#include <sys/stat.h>
#include <unistd.h>

mode_t umask(mode_t mask) {
  return __sys_umask(mask);
}

int fchmodat(int directory, const char *path, mode_t mode, int flags) {
  return checked(__sys_fchmodat(directory, path, mode, flags));
}

int chmod(const char *path, mode_t mode) {
  return fchmodat(AT_FDCWD, path, mode, 0);
}

int fchmod(int fd, mode_t mode) {
  return fchmodat(only_descriptor(fd), "", mode, AT_EMPTY_PATH);
}

int fchownat(int directory, const char *path, uid_t uid, gid_t gid, int flags) {
  return checked(__sys_fchownat(directory, path, uid, gid, flags));
}

int chown(const char *path, uid_t uid, gid_t gid) {
  return fchownat(AT_FDCWD, path, uid, gid, 0);
}

int lchown(const char *path, uid_t uid, gid_t gid) {
  return fchownat(AT_FDCWD, path, uid, gid, AT_SYMLINK_NOFOLLOW);
}

int fchown(int fd, uid_t uid, gid_t gid) {
  return fchownat(only_descriptor(fd), "", uid, gid, AT_EMPTY_PATH);
}

int faccessat(int directory, const char *path, int wanted, int flags) {
  return checked(__sys_faccessat(directory, path, wanted, flags));
}

int access(const char *path, int wanted) {
  return faccessat(AT_FDCWD, path, wanted, 0);
}

int eaccess(const char *path, int wanted) {
  return faccessat(AT_FDCWD, path, wanted, AT_EACCESS);
}

int euidaccess(const char *path, int wanted) {
  return eaccess(path, wanted);
}
