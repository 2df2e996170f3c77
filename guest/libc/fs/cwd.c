#include "checked.h"
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int chdir(const char *path) {
  return checked(__sys_chdir(path));
}

int fchdir(int fd) {
  return checked(__sys_fchdir(fd));
}

// With a NULL buffer it allocates one: of `size` bytes, or just large enough if that is 0.
char *getcwd(char *buffer, size_t size) {
  if (buffer)
    return checked(size > 0 ? __sys_getcwd(buffer, size) : -EINVAL) < 0 ? NULL : buffer;

  if (size == 0) {
    char path[PATH_MAX];
    return getcwd(path, sizeof path) ? strdup(path) : NULL;
  }
  char *allocated = malloc(size);
  if (allocated && getcwd(allocated, size))
    return allocated;
  free(allocated);
  return NULL;
}

char *get_current_dir_name(void) {
  return getcwd(NULL, 0);
}
