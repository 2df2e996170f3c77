#include "checked.h"
#include <signal.h>
#include <unistd.h>

int kill(pid_t pid, int signal) {
  return checked(__sys_kill(pid, signal));
}

int raise(int signal) {
  return checked(__sys_kill(__sys_getpid(), signal));
}

int pause(void) {
  return checked(__sys_pause());
}
