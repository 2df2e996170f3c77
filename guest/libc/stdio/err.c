// The err(3) family: "program: message: reason" on stderr.
#include "locks.h"
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void report(const char *reason, const char *format, va_list arguments) {
  int saved_errno = errno;
  FILE *entered = enter_stream(stderr);
  fprintf(stderr, "%s: ", program_invocation_short_name);
  if (format)
    vfprintf(stderr, format, arguments);
  fprintf(stderr, "%s%s\n", format && reason ? ": " : "", reason ? reason : "");
  leave_stream(entered);
  errno = saved_errno;
}

void vwarn(const char *format, va_list arguments) {
  report(strerror(errno), format, arguments);
}

void vwarnx(const char *format, va_list arguments) {
  report(NULL, format, arguments);
}

void verr(int status, const char *format, va_list arguments) {
  vwarn(format, arguments);
  exit(status);
}

void verrx(int status, const char *format, va_list arguments) {
  vwarnx(format, arguments);
  exit(status);
}

void warn(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vwarn(format, arguments);
  va_end(arguments);
}

void warnx(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vwarnx(format, arguments);
  va_end(arguments);
}

void err(int status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  verr(status, format, arguments);
}

void errx(int status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  verrx(status, format, arguments);
}
