// Wraps wasi-libc's calls on descriptors, so that each is a cancellation point.
#include "checked.h"
#include "wrap.h"
#include <sys/uio.h>
#include <unistd.h>

#define CANCELLABLE(type, name, parameters, arguments)                                             \
  WRAP(type, name, parameters) {                                                                   \
    __test_cancel();                                                                               \
    type result = __inner_##name arguments;                                                        \
    return result < 0 ? checked(-errno) : result;                                                  \
  }

// clang-format off
CANCELLABLE(ssize_t, read, (int fd, void *into, size_t size), (fd, into, size))
CANCELLABLE(ssize_t, write, (int fd, const void *from, size_t size), (fd, from, size))
CANCELLABLE(ssize_t, readv, (int fd, const struct iovec *parts, int count), (fd, parts, count))
CANCELLABLE(ssize_t, writev, (int fd, const struct iovec *parts, int count), (fd, parts, count))
CANCELLABLE(ssize_t, pread, (int fd, void *into, size_t size, off_t at), (fd, into, size, at))
CANCELLABLE(ssize_t, pwrite, (int fd, const void *from, size_t size, off_t at),
            (fd, from, size, at))
CANCELLABLE(ssize_t, preadv, (int fd, const struct iovec *parts, int count, off_t at),
            (fd, parts, count, at))
CANCELLABLE(ssize_t, pwritev, (int fd, const struct iovec *parts, int count, off_t at),
            (fd, parts, count, at))
CANCELLABLE(int, fsync, (int fd), (fd))
CANCELLABLE(int, fdatasync, (int fd), (fd))
CANCELLABLE(int, close, (int fd), (fd))
