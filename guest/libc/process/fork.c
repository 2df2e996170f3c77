#include "checked.h"
#include <unistd.h>

pid_t _Fork(void) {
  return checked(__sys_fork());
}

pid_t fork(void) {
  return _Fork();
}

// The child's calls overwrite the stack beneath the caller, so this must keep nothing there.
pid_t vfork(void) {
  return checked(__sys_vfork());
}

pid_t rfork(int flags) {
  return checked(__sys_rfork(flags));
}
