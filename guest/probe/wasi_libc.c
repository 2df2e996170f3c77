// Checks what guest/libc assumes of wasi-libc's precompiled code. The build links this file against
// the unchanged wasi-libc, and runs it. It is no part of any program.
#include "stdio/stream.h"
#include <errno.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

// Each function returns the line of the first claim that is false, or 0.
#define CLAIM(condition)                                                                           \
  if (!(condition))                                                                                \
  return __LINE__

enum { DESCRIPTOR = 7, BUFFER_SIZE = 64, FILLING = 0x5a };

static int check_new_streams(void) {
  FILE *first = fdopen(DESCRIPTOR, "r"), *second = fdopen(DESCRIPTOR, "a");
  CLAIM(first->fd == DESCRIPTOR);
  CLAIM(first->flags == STREAM_NO_WRITE);
  CLAIM(second->flags == (STREAM_NO_READ | STREAM_APPEND));
  CLAIM(stdin->flags == (STREAM_STATIC | STREAM_NO_WRITE));
  CLAIM(first->read == __stdio_read && first->write == __stdio_write);
  CLAIM(first->seek == __stdio_seek && first->close == __stdio_close);
  CLAIM(first->previous == second && second->next == first);
  // wasi-libc allocates a stream, its pushback and its buffer in one block.
  CLAIM(first->buffer == (unsigned char *)(first + 1) + PUSHBACK_SIZE);
  CLAIM(first->buffer_size == __fbufsize(first));
  CLAIM(first->flush_on == EOF && stdout->flush_on == '\n');
  CLAIM(!first->locale && fwide(first, 1) > 0 && first->orientation > 0 && first->locale);
  return 0;
}

// Fills the fields that guest/libc has taken for itself, so that a write to them shows.
static FILE *marked(FILE *stream) {
  memset(&stream->lock, FILLING, sizeof stream->lock);
  memset(&stream->outer, FILLING, sizeof stream->outer);
  return stream;
}

static int is_marked(FILE *stream) {
  FILE *model = marked(&(FILE){0});
  return !memcmp(&stream->lock, &model->lock, sizeof model->lock) && stream->outer == model->outer;
}

static int check_reading(void) {
  static char text[] = "a 12";
  FILE *stream = marked(fmemopen(text, strlen(text), "r"));
  CLAIM(stream->cookie == stream + 1);
  CLAIM(getc(stream) == 'a');
  CLAIM(stream->read_next && *stream->read_next == ' ');
  CLAIM(stream->read_end - stream->read_next == 3);
  int number;
  CLAIM(fscanf(stream, "%d", &number) == 1 && number == 12 && getc(stream) == EOF);
  CLAIM(stream->flags & STREAM_EOF && !(stream->flags & STREAM_ERROR));
  CLAIM(putc('b', stream) == EOF && stream->flags & STREAM_ERROR);
  CLAIM(fseek(stream, 1, SEEK_SET) == 0 && ftell(stream) == 1 && is_marked(stream));
  return 0;
}

static int check_writing(void) {
  static char text[BUFFER_SIZE];
  FILE *stream = marked(fmemopen(text, sizeof text, "w"));
  CLAIM(fprintf(stream, "%d", 12) == 2);
  CLAIM(stream->write_start == stream->buffer && stream->write_next == stream->buffer + 2);
  CLAIM(stream->write_end == stream->buffer + stream->buffer_size);
  CLAIM(fflush(stream) == 0 && is_marked(stream));
  return 0;
}

// Our <errno.h> declares a plain variable, which the kernel swaps when it switches threads. If
// wasi-libc's were thread-local, this would not link or would read another address.
static int check_errno(void) {
  errno = 0;
  strtol("99999999999999999999", NULL, 10);
  CLAIM(errno == ERANGE);
  return 0;
}

__attribute__((export_name("first_failure"))) int first_failure(void) {
  return check_new_streams() ?: check_reading() ?: check_writing() ?: check_errno();
}
