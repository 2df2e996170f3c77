#include "checked.h"
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

int truncate(const char *path, off_t length) {
  // Check the type before opening, because opening a FIFO or a device has side effects.
  struct stat status;
  if (stat(path, &status) < 0)
    return -1;
  if (!S_ISREG(status.st_mode))
    return checked(S_ISDIR(status.st_mode) ? -EISDIR : -EINVAL);

  int fd = open(path, O_WRONLY | O_CLOEXEC);
  if (fd < 0)
    return -1;
  int result = ftruncate(fd, length);
  close(fd);
  return result;
}
