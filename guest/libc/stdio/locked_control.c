// Flushing, closing and positioning.
#include "locks.h"

WRAP(int, fflush, (FILE * stream)) {
  if (__threads && !stream)
    return __threads->flush_streams();
  FILE *entered = enter_stream(stream);
  int result = __inner_fflush(stream);
  leave_stream(entered);
  return result;
}

// fclose frees the stream together with its lock, so it cannot hold that lock. It flushes first
// instead, which takes the lock and so waits for any other thread that is using the stream.
WRAP(int, fclose, (FILE * stream)) {
  int flushed = __threads ? fflush(stream) : 0;
  return __inner_fclose(stream) | flushed;
}

WRAP(void, rewind, (FILE * stream)) {
  FILE *entered = enter_stream(stream);
  __inner_rewind(stream);
  leave_stream(entered);
}

// clang-format off
LOCKED(int, fseek, stream, (FILE *stream, long offset, int whence), (stream, offset, whence))
LOCKED(int, fseeko, stream, (FILE *stream, off_t offset, int whence), (stream, offset, whence))
LOCKED(long, ftell, stream, (FILE *stream), (stream))
LOCKED(off_t, ftello, stream, (FILE *stream), (stream))
LOCKED(int, fgetpos, stream, (FILE *stream, fpos_t *position), (stream, position))
LOCKED(int, fsetpos, stream, (FILE *stream, const fpos_t *position), (stream, position))
