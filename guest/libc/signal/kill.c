#include "checked.h"
#include <signal.h>

int kill(pid_t pid, int signal) {
  return checked(__sys_kill(pid, signal));
}

int raise(int signal) {
  return checked(__sys_raise(signal));
}

int killpg(pid_t group, int signal) {
  return group < 0 ? checked(-EINVAL) : kill(-group, signal);
}

int sigqueue(pid_t pid, int signal, union sigval value) {
  return checked(__sys_sigqueue(pid, signal, value.sival_int));
}
