#include "locks.h"
#include <errno.h>

// ISO C allows setvbuf only before any I/O on the stream. Like glibc, we allow it later too.
int setvbuf(FILE *restrict stream, char *restrict buffer, int mode, size_t size) {
  if (mode != _IONBF && mode != _IOLBF && mode != _IOFBF) {
    errno = EINVAL;
    return EOF;
  }

  FILE *entered = enter_stream(stream);
  if (stream->write_end && (mode == _IONBF || buffer))
    fflush(stream);
  if (mode == _IONBF) {
    stream->buffer_size = 0;
  } else if (buffer && size > PUSHBACK_SIZE) {
    stream->buffer = (unsigned char *)buffer + PUSHBACK_SIZE;
    stream->buffer_size = size - PUSHBACK_SIZE;
  }
  stream->flush_on = mode == _IOLBF && stream->buffer_size > 0 ? '\n' : EOF;
  stream->flags &= ~STREAM_UNDECIDED;
  leave_stream(entered);
  return 0;
}
