#include "checked.h"
#include <fcntl.h>
#include <unistd.h>

int dup(int fd) {
  return checked(__sys_fcntl(fd, F_DUPFD, 0));
}

int dup2(int from, int to) {
  // Unlike dup3, dup2 allows equal descriptors, and then only checks that the descriptor is open.
  if (from == to)
    return checked(__sys_fcntl(from, F_GETFD, 0)) < 0 ? -1 : to;
  return checked(__sys_dup3(from, to, 0));
}

int dup3(int from, int to, int flags) {
  return checked(__sys_dup3(from, to, flags));
}
