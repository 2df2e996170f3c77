#include "checked.h"
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

int flock(int fd, int operation) {
  return checked(__sys_flock(fd, operation));
}

int lockf(int fd, int command, off_t length) {
  struct flock range = {.l_type = F_WRLCK, .l_whence = SEEK_CUR, .l_len = length};
  switch (command) {
  case F_LOCK:
    return fcntl(fd, F_SETLKW, &range);
  case F_TLOCK:
    return fcntl(fd, F_SETLK, &range);
  case F_ULOCK:
    range.l_type = F_UNLCK;
    return fcntl(fd, F_SETLK, &range);
  case F_TEST:
    if (fcntl(fd, F_GETLK, &range) < 0)
      return -1;
    return checked(range.l_type == F_UNLCK ? 0 : -EACCES);
  default:
    return checked(-EINVAL);
  }
}
