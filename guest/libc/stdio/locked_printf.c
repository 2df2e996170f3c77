#include "locks.h"

// The rest of the family comes here.
WRAP(int, vfprintf, (FILE *restrict stream, const char *restrict format, va_list arguments)) {
  if (!__threads)
    return __inner_vfprintf(stream, format, arguments);
  FILE *entered = enter_stream(stream);
  // That of snprintf has no descriptor to close, and nobody else sees it.
  int borrows_buffer = stream->buffer_size == 0 && stream->close;
  if (borrows_buffer)
    __threads->note_unbuffered(stream);
  int result = __inner_vfprintf(stream, format, arguments);
  if (borrows_buffer)
    __threads->note_unbuffered(NULL);
  leave_stream(entered);
  return result;
}
