#include "locks.h"
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// A FILE and its buffer are one allocation, so fclose frees both.
struct allocated_stream {
  FILE stream;
  unsigned char storage[PUSHBACK_SIZE + BLOCK_SIZE];
};

// The flags for open that a mode such as "a+e" stands for, or -1 with errno set.
static int open_flags(const char *mode) {
  int flags;
  if (*mode == 'r') {
    flags = O_RDONLY;
  } else if (*mode == 'w' || *mode == 'a') {
    flags = O_WRONLY | O_CREAT | (*mode == 'w' ? O_TRUNC : O_APPEND);
  } else {
    errno = EINVAL;
    return -1;
  }
  if (strchr(mode, '+'))
    flags = (flags & ~O_ACCMODE) | O_RDWR;
  if (strchr(mode, 'x'))
    flags |= O_EXCL;
  if (strchr(mode, 'e'))
    flags |= O_CLOEXEC;
  return flags;
}

static unsigned stream_flags(int flags) {
  int access = flags & O_ACCMODE;
  return (access == O_RDONLY ? STREAM_NO_WRITE : 0) | (access == O_WRONLY ? STREAM_NO_READ : 0) |
         (flags & O_APPEND ? STREAM_APPEND : 0);
}

static FILE *new_stream(int fd, int flags) {
  struct allocated_stream *made = malloc(sizeof *made);
  if (!made)
    return NULL;
  made->stream = (FILE)DESCRIPTOR_STREAM(fd, stream_flags(flags), made->storage);
  return __ofl_add(&made->stream);
}

// Mode "a" starts at the end, so that ftell gives the size. "a+" starts reading at the beginning.
static int open_positioned(const char *path, int flags) {
  int fd = flags < 0 ? -1 : open(path, flags, 0666);
  if (fd >= 0 && (flags & O_APPEND) && (flags & O_ACCMODE) == O_WRONLY)
    lseek(fd, 0, SEEK_END);
  return fd;
}

FILE *fopen(const char *restrict path, const char *restrict mode) {
  int flags = open_flags(mode);
  int fd = open_positioned(path, flags);
  if (fd < 0)
    return NULL;
  FILE *stream = new_stream(fd, flags);
  if (!stream)
    close(fd);
  return stream;
}

// Applies O_CLOEXEC and O_APPEND from `flags` to an open descriptor. Returns -1 with errno set on
// failure, which is EINVAL if the descriptor's access mode does not allow `flags`.
static int adopt(int fd, int flags) {
  int current = flags < 0 ? -1 : fcntl(fd, F_GETFL);
  if (current < 0)
    return -1;
  if ((current & O_ACCMODE) != O_RDWR && (current & O_ACCMODE) != (flags & O_ACCMODE)) {
    errno = EINVAL;
    return -1;
  }
  if ((flags & O_CLOEXEC) && fcntl(fd, F_SETFD, FD_CLOEXEC) < 0)
    return -1;
  return flags & O_APPEND ? fcntl(fd, F_SETFL, current | O_APPEND) : 0;
}

FILE *fdopen(int fd, const char *mode) {
  int flags = open_flags(mode);
  return adopt(fd, flags) < 0 ? NULL : new_stream(fd, flags);
}

// Opens `path` as descriptor `target`, so that a reopened stdout is still 1.
static int open_as(int target, const char *path, int flags) {
  int fd = open_positioned(path, flags);
  if (fd < 0 || fd == target)
    return fd;
  int result = dup3(fd, target, flags & O_CLOEXEC);
  close(fd);
  return result;
}

FILE *freopen(const char *restrict path, const char *restrict mode, FILE *restrict stream) {
  int flags = open_flags(mode);
  FILE *entered = enter_stream(stream);
  fflush(stream);
  if ((path ? open_as(stream->fd, path, flags) : adopt(stream->fd, flags)) < 0) {
    int cause = errno;
    leave_stream(entered);
    fclose(stream);
    errno = cause;
    return NULL;
  }

  stream->flags = (stream->flags & STREAM_STATIC) | stream_flags(flags) | STREAM_UNDECIDED;
  stream->orientation = 0;
  stream->read = __stdio_read;
  stream->write = __stdio_write;
  leave_stream(entered);
  return stream;
}
