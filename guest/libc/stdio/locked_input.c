#include "locks.h"

// clang-format off
LOCKED(int, fgetc, stream, (FILE *stream), (stream))
LOCKED(int, getc, stream, (FILE *stream), (stream))
LOCKED(int, ungetc, stream, (int byte, FILE *stream), (byte, stream))
LOCKED(char *, fgets, stream, (char *into, int size, FILE *stream), (into, size, stream))
LOCKED(char *, fgetln, stream, (FILE *stream, size_t *length), (stream, length))
LOCKED(size_t, fread, stream, (void *into, size_t size, size_t count, FILE *stream),
       (into, size, count, stream))
LOCKED(ssize_t, getdelim, stream, (char **line, size_t *size, int end, FILE *stream),
       (line, size, end, stream))
LOCKED(int, vfscanf, stream, (FILE *stream, const char *format, va_list arguments),
       (stream, format, arguments))
