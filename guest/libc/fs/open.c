#include "checked.h"
#include <fcntl.h>
#include <stdarg.h>
#include <stddef.h>

// Precompiled code in wasi-libc and libc++ passes wasi-libc's flags. It always sets one of these
// access bits, and no flag of ours is that high.
enum {
  WASI_EXEC = 0x02000000,
  WASI_READ = 0x04000000,
  WASI_SEARCH = 0x08000000,
  WASI_WRITE = 0x10000000,
};

static const struct {
  int wasi, ours;
} wasi_flags[] = {
    {0x1, O_APPEND},   {0x2, O_DSYNC},           {0x4, O_NONBLOCK},     {0x8, O_RSYNC},
    {0x10, O_SYNC},    {0x1000, O_CREAT},        {0x2000, O_DIRECTORY}, {0x4000, O_EXCL},
    {0x8000, O_TRUNC}, {0x01000000, O_NOFOLLOW},
};

static int native_flags(int flags) {
  if (!(flags & (WASI_EXEC | WASI_READ | WASI_SEARCH | WASI_WRITE)))
    return flags;

  int native = O_RDONLY;
  if (flags & WASI_WRITE)
    native = flags & WASI_READ ? O_RDWR : O_WRONLY;
  for (size_t i = 0; i < sizeof wasi_flags / sizeof *wasi_flags; i++)
    if (flags & wasi_flags[i].wasi)
      native |= wasi_flags[i].ours;
  return native;
}

static int open_with(int directory, const char *path, int flags, va_list rest) {
  __test_cancel();
  flags = native_flags(flags);
  // Forgetting the mode is a common slip that Linux survives. Here the list is then NULL.
  mode_t mode = (flags & O_CREAT) && rest ? va_arg(rest, mode_t) : 0666;
  return checked(__sys_openat(directory, path, flags, mode));
}

int openat(int directory, const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  int fd = open_with(directory, path, flags, rest);
  va_end(rest);
  return fd;
}

int open(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  int fd = open_with(AT_FDCWD, path, flags, rest);
  va_end(rest);
  return fd;
}
