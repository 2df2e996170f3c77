#include "checked.h"
#include <unistd.h>

int pipe2(int fds[2], int flags) {
  return checked(__sys_pipe2(fds, flags));
}

int pipe(int fds[2]) {
  return pipe2(fds, 0);
}
