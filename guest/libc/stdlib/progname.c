#include <errno.h>
#include <stdlib.h>
#include <string.h>

const char *getprogname(void) {
  return program_invocation_short_name;
}

void setprogname(const char *path) {
  char *slash = strrchr(path, '/');
  program_invocation_short_name = slash ? slash + 1 : (char *)path;
}
