// Handles the encodings in which editors save scripts. A UTF-8 byte order mark is removed, and CRLF
// becomes LF. Encodings such as UTF-16 are refused, with a message that names them.
#include "parse/parse.h"
#include "state/state.h"

static bool starts_with(const char *line, const char *prefix) {
  return strncmp(line, prefix, strlen(prefix)) == 0;
}

// What is wrong with a script that has this first line, or NULL.
static const char *diagnose(const char *line, size_t length) {
  if (length >= 4 && memcmp(line, "\0asm", 4) == 0)
    return "this is a compiled program, not a script";
  if (length >= 4 && (memcmp(line, "\xff\xfe\0\0", 4) == 0 || memcmp(line, "\0\0\xfe\xff", 4) == 0))
    return "the script is in UTF-32; save it as UTF-8";
  bool alternates =
      length >= 4 && !line[0] != !line[1] && !line[0] == !line[2] && !line[1] == !line[3];
  if (alternates || starts_with(line, "\xff\xfe") || starts_with(line, "\xfe\xff"))
    return "the script is in UTF-16; save it as UTF-8";
  if (strlen(line) < length)
    return "this is a binary file or is in UTF-16, and a script must be text in UTF-8";
  if (line[length - 1] == '\r' && strchr(line, '\r') < line + length - 1)
    return "the lines of the script end with CR alone; save it with LF";
  return NULL;
}

void clean_line(struct source *source, size_t start) {
  static const char byte_order_mark[] = "\xef\xbb\xbf";
  struct text *buffer = &source->buffer;
  if (source->line == 1 && !source->prompts) {
    const char *problem = diagnose(buffer->bytes + start, buffer->length - start);
    if (problem) {
      shell.line = 0;
      complain("%s", problem);
      abandon(STATUS_NOT_EXECUTABLE);
    }
    if (starts_with(buffer->bytes + start, byte_order_mark))
      text_splice(buffer, start, start + strlen(byte_order_mark), "", 0);
  }

  size_t end = start;
  for (size_t i = start; i < buffer->length; i++) {
    char c = buffer->bytes[i];
    if (c != '\0' && !(c == '\r' && buffer->bytes[i + 1] == '\n'))
      buffer->bytes[end++] = c;
  }
  text_truncate(buffer, end);
}
