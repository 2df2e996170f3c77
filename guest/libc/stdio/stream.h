// The buffering layer under wasi-libc's stdio. A fork duplicates unflushed output and shares file
// offsets, so programs can see when a buffer is filled and flushed. Our code therefore fills and
// flushes at the same moments as glibc.
#pragma once

#include "thread/hooks.h"
#include <stdio.h>
#include <sys/types.h>

enum {
  BLOCK_SIZE = 4096,
  // ungetc writes into this many bytes in front of the buffer.
  PUSHBACK_SIZE = 8,
};

// The flags of a stream. All but STREAM_UNDECIDED are defined by wasi-libc.
enum {
  STREAM_STATIC = 1,
  STREAM_NO_READ = 4,
  STREAM_NO_WRITE = 8,
  STREAM_EOF = 16,
  STREAM_ERROR = 32,
  STREAM_APPEND = 128,
  // The first write will choose between line and block buffering.
  STREAM_UNDECIDED = 1 << 16,
};

// The layout is fixed by the pinned toolchain's precompiled stdio.
struct _IO_FILE {
  unsigned flags;
  unsigned char *read_next, *read_end;
  int (*close)(FILE *);
  unsigned char *write_end, *write_next, *write_start;
  size_t (*read)(FILE *, unsigned char *, size_t);
  size_t (*write)(FILE *, const unsigned char *, size_t);
  off_t (*seek)(FILE *, off_t, int);
  unsigned char *buffer;
  size_t buffer_size;
  FILE *previous, *next;
  int fd;
  int orientation;
  int flush_on; // '\n' when buffered by line, otherwise EOF
  void *cookie;
  struct lock lock; // Replaces an offset field that wasi-libc never uses
  long long private[3];
  void *locale;
  FILE *outer; // The stream that the lock's owner entered before this one (in FILE's padding)
};

size_t __stdio_read(FILE *, unsigned char *, size_t);
size_t __stdio_write(FILE *, const unsigned char *, size_t);
off_t __stdio_seek(FILE *, off_t, int);
int __stdio_close(FILE *);
FILE *__ofl_add(FILE *);
void __stdio_exit_needed(void);

// A stream on a descriptor. `storage` is an array of PUSHBACK_SIZE + BLOCK_SIZE bytes.
#define DESCRIPTOR_STREAM(descriptor, stream_flags, storage)                                       \
  {                                                                                                \
      .fd = (descriptor),                                                                          \
      .flags = (stream_flags) | STREAM_UNDECIDED,                                                  \
      .flush_on = EOF,                                                                             \
      .buffer = (storage) + PUSHBACK_SIZE,                                                         \
      .buffer_size = BLOCK_SIZE,                                                                   \
      .read = __stdio_read,                                                                        \
      .write = __stdio_write,                                                                      \
      .seek = __stdio_seek,                                                                        \
      .close = __stdio_close,                                                                      \
  }
