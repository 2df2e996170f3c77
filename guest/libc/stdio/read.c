#include "stream.h"
#include <errno.h>
#include <string.h>
#include <unistd.h>

// The reference is weak, so that reading a file does not link stdout in.
extern FILE __stdout_FILE __attribute__((weak));

// Flushes a line-buffered stdout before an interactive read, so that a prompt without a newline
// shows before the program waits for the answer.
static void show_prompt(FILE *input) {
  FILE *output = &__stdout_FILE;
  if (!output || output->flush_on == EOF || output->write_next == output->write_start)
    return;
  int saved_errno = errno;
  if (input->buffer_size == 0 || input->flush_on != EOF || isatty(input->fd))
    fflush(output);
  errno = saved_errno;
}

static size_t read_or_flag(FILE *stream, unsigned char *into, size_t size) {
  ssize_t count = read(stream->fd, into, size);
  if (count > 0)
    return count;
  stream->flags |= count == 0 ? STREAM_EOF : STREAM_ERROR;
  return 0;
}

// Reads up to `size` bytes when the buffer is empty. Whole blocks bypass the buffer.
size_t __stdio_read(FILE *stream, unsigned char *into, size_t size) {
  size_t block = stream->buffer_size;
  show_prompt(stream);
  if (size >= block)
    return read_or_flag(stream, into, block > 0 ? size - size % block : size);

  size_t buffered = read_or_flag(stream, stream->buffer, block);
  size_t taken = size < buffered ? size : buffered;
  memcpy(into, stream->buffer, taken);
  stream->read_next = stream->buffer + taken;
  stream->read_end = stream->buffer + buffered;
  return taken;
}
