#include "checked.h"
#include "descriptor.h"
#include <stddef.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <utime.h>

enum { MICROSECONDS_PER_SECOND = 1000000, NANOSECONDS_PER_MICROSECOND = 1000 };

int utimensat(int directory, const char *path, const struct timespec times[2], int flags) {
  return checked(__sys_utimensat(directory, path, times, flags));
}

int futimens(int fd, const struct timespec times[2]) {
  return utimensat(only_descriptor(fd), "", times, AT_EMPTY_PATH);
}

static int set_microseconds(int directory, const char *path, const struct timeval *times,
                            int flags) {
  if (!times)
    return utimensat(directory, path, NULL, flags);
  struct timespec exact[2];
  for (int i = 0; i < 2; i++) {
    if (times[i].tv_usec < 0 || times[i].tv_usec >= MICROSECONDS_PER_SECOND)
      return checked(-EINVAL);
    exact[i] = (struct timespec){times[i].tv_sec, times[i].tv_usec * NANOSECONDS_PER_MICROSECOND};
  }
  return utimensat(directory, path, exact, flags);
}

int utimes(const char *path, const struct timeval times[2]) {
  return set_microseconds(AT_FDCWD, path, times, 0);
}

int lutimes(const char *path, const struct timeval times[2]) {
  return set_microseconds(AT_FDCWD, path, times, AT_SYMLINK_NOFOLLOW);
}

int futimes(int fd, const struct timeval times[2]) {
  return set_microseconds(only_descriptor(fd), "", times, AT_EMPTY_PATH);
}

int utime(const char *path, const struct utimbuf *times) {
  return utimes(path, times ? (struct timeval[]){{times->actime, 0}, {times->modtime, 0}} : NULL);
}
