#include "checked.h"
#include <stdarg.h>
#include <stddef.h>
#include <sys/sem.h>

#undef semctl

union semun {
  int value;
  void *pointer;
};

int semget(key_t key, int count, int flags) {
  return checked(__sys_sem_get(key, count, flags));
}

int semtimedop(int id, struct sembuf *operations, size_t count, const struct timespec *timeout) {
  // semop is not a cancellation point, so it cannot use `checked`, which acts on cancellation.
  int result = __sys_sem_operate(id, operations, count, timeout);
  if (result == 0)
    return 0;
  errno = -result;
  return -1;
}

int semop(int id, struct sembuf *operations, size_t count) {
  return semtimedop(id, operations, count, NULL);
}

int __semctl(int id, int index, int command, unsigned long argument) {
  return checked(__sys_sem_control(id, index, command, argument));
}

// Only a caller that bypasses the semctl macro of <sys/sem.h> gets here. Its fourth argument must
// be a real `union semun`.
int semctl(int id, int index, int command, ...) {
  union semun argument = {0};
  if (command == SETVAL || command == GETALL || command == SETALL || command == IPC_SET ||
      command == IPC_STAT) {
    va_list rest;
    va_start(rest, command);
    argument = va_arg(rest, union semun);
    va_end(rest);
  }
  return __semctl(id, index, command, argument.value);
}
