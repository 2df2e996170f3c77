// Whole files, in memory.
#include "cc.h"
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK_SIZE = 64 << 10 };

// A buffer's capacity is not stored. It is the length rounded up to a power of two, at least 256.
static size_t capacity_for(size_t length) {
  size_t capacity = 256;
  while (capacity && capacity < length)
    capacity *= 2;
  return capacity;
}

void append(struct bytes *to, const void *data, size_t length) {
  size_t needed = to->length + length;
  if (!to->data || needed > capacity_for(to->length)) {
    size_t capacity = capacity_for(needed);
    if (!capacity || !(to->data = realloc(to->data, capacity)))
      die("out of memory");
  }
  if (length > 0)
    memcpy(to->data + to->length, data, length);
  to->length = needed;
}

int read_to_end(int fd, struct bytes *to, size_t limit) {
  static char chunk[CHUNK_SIZE];
  for (ssize_t count; (count = read(fd, chunk, sizeof chunk)) != 0;) {
    if (count < 0)
      return errno;
    if ((size_t)count > limit - to->length)
      return EFBIG;
    append(to, chunk, count);
  }
  return 0;
}

int read_file(const char *path, struct bytes *to, size_t limit) {
  int fd = open(path, O_RDONLY | O_NOCTTY);
  if (fd < 0)
    return errno;
  int error = read_to_end(fd, to, limit);
  close(fd);
  return error;
}

int write_all(int fd, const void *data, size_t length) {
  for (size_t done = 0; done < length;) {
    ssize_t count = write(fd, (const char *)data + done, length - done);
    if (count < 0)
      return errno;
    done += count;
  }
  return 0;
}

int write_file(const char *path, struct bytes contents, unsigned mode) {
  int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOCTTY, mode);
  if (fd < 0)
    return errno;
  int error = write_all(fd, contents.data, contents.length);
  close(fd);
  return error;
}
