#include "checked.h"
#include <stdarg.h>
#include <sys/ioctl.h>

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  // The va_list is NULL in a call that has no third argument.
  int argument = rest ? va_arg(rest, int) : 0;
  va_end(rest);
  return checked(__sys_ioctl(fd, request, argument));
}
