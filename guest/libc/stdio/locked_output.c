#include "locks.h"

// clang-format off
LOCKED(int, fputc, stream, (int byte, FILE *stream), (byte, stream))
LOCKED(int, putc, stream, (int byte, FILE *stream), (byte, stream))
// fputs and putw call fwrite, so they need no wrapper.
LOCKED(size_t, fwrite, stream, (const void *from, size_t size, size_t count, FILE *stream),
       (from, size, count, stream))
