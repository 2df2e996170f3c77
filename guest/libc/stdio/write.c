#include "stream.h"
#include <errno.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

static void empty_buffer(FILE *stream) {
  stream->write_start = stream->write_next = stream->buffer;
  stream->write_end = stream->buffer + stream->buffer_size;
}

// Readies a stream for writing. stdio calls it before the first byte goes into the buffer.
int __towrite(FILE *stream) {
  if (stream->orientation == 0)
    stream->orientation = -1;
  if (stream->flags & STREAM_NO_WRITE) {
    stream->flags |= STREAM_ERROR;
    errno = EBADF;
    return EOF;
  }
  if (stream->flags & STREAM_UNDECIDED) {
    int saved_errno = errno;
    stream->flush_on = isatty(stream->fd) ? '\n' : EOF;
    stream->flags &= ~STREAM_UNDECIDED;
    errno = saved_errno;
  }
  stream->read_next = stream->read_end = NULL;
  empty_buffer(stream);
  return 0;
}

// This function is never called. It exists to link in the code that flushes streams at exit.
void __towrite_needs_stdio_exit(void) {
  __stdio_exit_needed();
}

// How many of `size` new bytes stay buffered. A block-buffered stream sends whole blocks only.
static size_t tail_to_keep(FILE *stream, size_t size) {
  size_t room = stream->write_end - stream->write_next;
  if (stream->flush_on != EOF || stream->buffer_size == 0 || size <= room)
    return 0;
  return (size - room) % stream->buffer_size;
}

// Sends the buffer and then `data`. Returns how much of `data` was accepted.
size_t __stdio_write(FILE *stream, const unsigned char *data, size_t size) {
  size_t kept = tail_to_keep(stream, size);
  struct iovec parts[2] = {
      {stream->write_start, stream->write_next - stream->write_start},
      {(void *)data, size - kept},
  };

  while (parts[0].iov_len + parts[1].iov_len > 0) {
    int first = parts[0].iov_len > 0 ? 0 : 1;
    int last = parts[1].iov_len > 0 ? 1 : 0;
    ssize_t written = writev(stream->fd, parts + first, last - first + 1);
    if (written < 0) {
      stream->write_start = stream->write_next = stream->write_end = NULL;
      stream->flags |= STREAM_ERROR;
      return size - kept - parts[1].iov_len;
    }
    for (int i = first; i <= last; i++) {
      size_t step = (size_t)written < parts[i].iov_len ? (size_t)written : parts[i].iov_len;
      parts[i].iov_base = (char *)parts[i].iov_base + step;
      parts[i].iov_len -= step;
      written -= step;
    }
    // Record the progress now, since the thread may be cancelled in the next write.
    stream->write_start = parts[0].iov_base;
  }

  empty_buffer(stream);
  if (kept > 0)
    stream->write_next = mempcpy(stream->buffer, data + size - kept, kept);
  return size;
}
