#include "checked.h"
#include <fcntl.h>
#include <forkbox/abi/wasi_open_flag.h>
#include <stdarg.h>
#include <stddef.h>

// Precompiled code in wasi-libc and libc++ passes wasi-libc's flags. It always sets one of their
// access bits, and no flag of ours is that high.
static const struct {
  int wasi, ours;
} wasi_flags[] = {
    {WASI_O_APPEND, O_APPEND},       {WASI_O_DSYNC, O_DSYNC}, {WASI_O_NONBLOCK, O_NONBLOCK},
    {WASI_O_RSYNC, O_RSYNC},         {WASI_O_SYNC, O_SYNC},   {WASI_O_CREAT, O_CREAT},
    {WASI_O_DIRECTORY, O_DIRECTORY}, {WASI_O_EXCL, O_EXCL},   {WASI_O_TRUNC, O_TRUNC},
    {WASI_O_NOFOLLOW, O_NOFOLLOW},
};

static int native_flags(int flags) {
  if (!(flags & (WASI_O_EXEC | WASI_O_RDONLY | WASI_O_SEARCH | WASI_O_WRONLY)))
    return flags;

  int native = O_RDONLY;
  if (flags & WASI_O_WRONLY)
    native = flags & WASI_O_RDONLY ? O_RDWR : O_WRONLY;
  for (size_t i = 0; i < sizeof wasi_flags / sizeof *wasi_flags; i++)
    if (flags & wasi_flags[i].wasi)
      native |= wasi_flags[i].ours;
  return native;
}

static int open_with(int directory, const char *path, int flags, va_list rest) {
  __test_cancel();
  flags = native_flags(flags);
  // Programs often forget the mode, and Linux tolerates that. In wasm the va_list is then NULL.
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
