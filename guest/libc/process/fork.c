#include "checked.h"
#include <unistd.h>

pid_t _Fork(void) {
  return checked(__sys_fork());
}

pid_t fork(void) {
  return _Fork();
}
