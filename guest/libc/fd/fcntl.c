#include "checked.h"
#include <fcntl.h>
#include <stdarg.h>

int fcntl(int fd, int command, ...) {
  int argument = 0;
  // A call without the argument passes NULL for its variadic list, and reading that would trap.
  va_list rest;
  va_start(rest, command);
  if (rest)
    argument = va_arg(rest, int);
  va_end(rest);
  if (command == F_SETLKW)
    __test_cancel();
  return checked(__sys_fcntl(fd, command, argument));
}
