// Where commands come from: a string, a file or stdin, a line at a time.
#include "edit/edit.h"
#include "run/run.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK_BYTES = 1024 };

static void close_source(void *argument) {
  struct source *source = argument;
  aliases_expire(source, SIZE_MAX);
  free(source->buffer.bytes);
  free(source->unread.bytes);
  if (source->fd != STDIN_FILENO)
    close(source->fd);
}

static struct source *new_source(void) {
  struct source *source = scratch(sizeof *source);
  source->buffer.on_heap = source->unread.on_heap = true;
  defer(close_source, source);
  return source;
}

struct source *source_from_string(const char *string, int first_line) {
  struct source *source = new_source();
  source->string = string;
  source->line = first_line - 1;
  return source;
}

struct source *source_from_stdin(void) {
  struct source *source = new_source();
  source->is_script = true;
  source->prompts = is_interactive();
  return source;
}

struct source *source_from_file(const char *path) {
  struct stat file;
  if (stat(path, &file) == 0 && S_ISDIR(file.st_mode)) {
    errno = EISDIR;
    return NULL;
  }
  int fd = make_private(open(path, O_RDONLY));
  if (fd < 0)
    return NULL;
  struct source *source = new_source();
  source->is_script = true;
  source->fd = fd;
  return source;
}

static void read_string_line(struct source *source) {
  size_t length = strcspn(source->string, "\n");
  length += source->string[length] == '\n';
  text_add_bytes(&source->buffer, source->string, length);
  source->string += length;
}

static void read_file_line(struct source *source) {
  struct text *unread = &source->unread;
  for (;;) {
    char *bytes = text_string(unread), *newline = memchr(bytes, '\n', unread->length);
    size_t length = newline ? (size_t)(newline + 1 - bytes) : unread->length;
    text_add_bytes(&source->buffer, bytes, length);
    text_splice(unread, 0, length, "", 0);
    if (newline)
      return;
    char block[BLOCK_BYTES];
    ssize_t count = read(source->fd, block, sizeof block);
    if (count <= 0)
      return;
    text_add_bytes(unread, block, count);
  }
}

static bool read_next_line(struct source *source) {
  if (source->at_end)
    return false;
  size_t start = source->buffer.length;
  if (source->string) {
    read_string_line(source);
  } else if (source->prompts) {
    prompt_for_line(&source->buffer, source->in_command);
  } else if (source->fd != STDIN_FILENO) {
    read_file_line(source);
  } else {
    while (read_stdin_line(&source->buffer, '\n') == READ_INTERRUPTED)
      run_traps();
  }
  source->at_end = source->buffer.length == start;
  if (source->at_end)
    return false;

  source->in_command = true;
  source->line++;
  if (source->is_script)
    clean_line(source, start);
  if (source->is_script && options[OPTION_VERBOSE])
    fputs(source->buffer.bytes + start, stderr);
  return true;
}

void source_discard(struct source *source, bool all) {
  // Unparsed text remains only if an alias contained a newline. Keep it for the next command.
  if (source->position < source->buffer.length && !all)
    return;
  aliases_expire(source, SIZE_MAX);
  text_truncate(&source->buffer, 0);
  source->position = 0;
  source->in_command = false;
}

bool source_is_spent(const struct source *source) {
  return source->string && source->position == source->buffer.length &&
         !source->string[strspn(source->string, " \t\n")];
}

int peek_raw(struct source *source) {
  while (source->position == source->buffer.length) {
    if (!read_next_line(source))
      return EOF;
  }
  return (unsigned char)source->buffer.bytes[source->position];
}

int next_raw(struct source *source) {
  int c = peek_raw(source);
  source->position += c != EOF;
  return c;
}

int peek_char(struct source *source) {
  while (peek_raw(source) == '\\' && source->buffer.bytes[source->position + 1] == '\n')
    source->position += 2;
  return peek_raw(source);
}

int next_char(struct source *source) {
  peek_char(source);
  return next_raw(source);
}

bool take_char(struct source *source, int c) {
  if (peek_char(source) != c)
    return false;
  source->position++;
  return true;
}
