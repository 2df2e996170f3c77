#include "locks.h"
#include <wchar.h>

// clang-format off
LOCKED(wint_t, fgetwc, stream, (FILE *stream), (stream))
LOCKED(wint_t, fputwc, stream, (wchar_t character, FILE *stream), (character, stream))
LOCKED(wint_t, ungetwc, stream, (wint_t character, FILE *stream), (character, stream))
LOCKED(wchar_t *, fgetws, stream, (wchar_t *into, int size, FILE *stream), (into, size, stream))
LOCKED(int, fputws, stream, (const wchar_t *text, FILE *stream), (text, stream))
LOCKED(int, vfwprintf, stream, (FILE *stream, const wchar_t *format, va_list arguments),
       (stream, format, arguments))
LOCKED(int, vfwscanf, stream, (FILE *stream, const wchar_t *format, va_list arguments),
       (stream, format, arguments))
