#include "checked.h"
#include <unistd.h>

pid_t getpid(void) {
  return __sys_getpid();
}

pid_t getppid(void) {
  return __sys_getppid();
}

pid_t getpgid(pid_t pid) {
  return checked(__sys_getpgid(pid));
}

pid_t getpgrp(void) {
  return getpgid(0);
}

int setpgid(pid_t pid, pid_t group) {
  return checked(__sys_setpgid(pid, group));
}

int setpgrp(void) {
  return setpgid(0, 0);
}

pid_t getsid(pid_t pid) {
  return checked(__sys_getsid(pid));
}

pid_t setsid(void) {
  return checked(__sys_setsid());
}
