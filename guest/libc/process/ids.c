#include "checked.h"
#include <unistd.h>

pid_t getpid(void) {
  return __sys_getpid();
}

pid_t getppid(void) {
  return __sys_getppid();
}
