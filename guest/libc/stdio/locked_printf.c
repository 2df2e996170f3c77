#include "locks.h"

// The other printf functions call vfprintf, so they need no wrapper.
WRAP(int, vfprintf, (FILE *restrict stream, const char *restrict format, va_list arguments)) {
  if (!__threads)
    return __inner_vfprintf(stream, format, arguments);
  FILE *entered = enter_stream(stream);
  // vfprintf lends an unbuffered stream a temporary buffer: see __note_unbuffered. The stream that
  // snprintf makes, which has no `close`, is left out because no other thread can see it.
  int borrows_buffer = stream->buffer_size == 0 && stream->close;
  if (borrows_buffer)
    __threads->note_unbuffered(stream);
  int result = __inner_vfprintf(stream, format, arguments);
  if (borrows_buffer)
    __threads->note_unbuffered(NULL);
  leave_stream(entered);
  return result;
}
