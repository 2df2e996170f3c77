#include "checked.h"
#include <stddef.h>
#include <sys/wait.h>

pid_t waitpid(pid_t pid, int *status, int options) {
  return checked(__sys_wait4(pid, status, options, NULL));
}

pid_t wait(int *status) {
  return waitpid(-1, status, 0);
}
