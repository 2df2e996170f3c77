#include "cc.h"
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void die(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fprintf(stderr, "%s: ", program_invocation_short_name);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  va_end(arguments);
  exit(1);
}

int main(int argc, char **argv) {
  if (strcmp(program_invocation_short_name, "ar") == 0)
    return ar_main(argc, argv);
  if (strcmp(program_invocation_short_name, "ranlib") == 0)
    return ranlib_main(argc, argv);
  return cc_main(argc, argv);
}
