// Questions about the file system as a whole.
#include "checked.h"
#include "descriptor.h"
#include <limits.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { UNLIMITED = -1 };

int statvfs(const char *restrict path, struct statvfs *restrict result) {
  return checked(__sys_fstatvfsat(AT_FDCWD, path, result, 0));
}

int fstatvfs(int fd, struct statvfs *result) {
  return checked(__sys_fstatvfsat(only_descriptor(fd), "", result, AT_EMPTY_PATH));
}

// Files live in memory, so there is nothing to write back.
void sync(void) {}

static long configuration(int name, const struct statvfs *system) {
  switch (name) {
  case _PC_NAME_MAX:
    return system->f_namemax;
  case _PC_PATH_MAX:
    return PATH_MAX;
  case _PC_SYMLINK_MAX:
    return PATH_MAX - 1;
  case _PC_PIPE_BUF:
    return PIPE_BUF;
  case _PC_MAX_CANON:
    return MAX_CANON;
  case _PC_MAX_INPUT:
    return MAX_INPUT;
  case _PC_VDISABLE:
    return _POSIX_VDISABLE;
  case _PC_FILESIZEBITS:
    return FILESIZEBITS;
  case _PC_CHOWN_RESTRICTED:
  case _PC_NO_TRUNC:
  case _PC_2_SYMLINKS:
  case _PC_SYNC_IO:
    return 1;
  case _PC_ALLOC_SIZE_MIN:
  case _PC_REC_MIN_XFER_SIZE:
  case _PC_REC_XFER_ALIGN:
    return system->f_bsize;
  case _PC_LINK_MAX:
  case _PC_ASYNC_IO:
  case _PC_PRIO_IO:
  case _PC_SOCK_MAXBUF:
  case _PC_REC_INCR_XFER_SIZE:
  case _PC_REC_MAX_XFER_SIZE:
    return UNLIMITED;
  default:
    return checked(-EINVAL);
  }
}

long pathconf(const char *path, int name) {
  struct statvfs system;
  return statvfs(path, &system) < 0 ? -1 : configuration(name, &system);
}

long fpathconf(int fd, int name) {
  struct statvfs system;
  return fstatvfs(fd, &system) < 0 ? -1 : configuration(name, &system);
}
