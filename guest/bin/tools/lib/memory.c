#include "tool.h"
#include <stdarg.h>

static void *checked(void *memory) {
  if (!memory)
    refuse("out of memory");
  return memory;
}

void *allocate(size_t size) {
  return checked(calloc(1, size ? size : 1));
}

void *resize(void *array, size_t count, size_t item_size) {
  return checked(reallocarray(array, count, item_size));
}

char *copy_text(const char *text) {
  return checked(strdup(text));
}

char *format_text(const char *format, ...) {
  char *text;
  va_list values;
  va_start(values, format);
  int length = vasprintf(&text, format, values);
  va_end(values);
  return checked(length < 0 ? NULL : text);
}

char *replace_all(const char *text, const char *old, const char *new) {
  Buffer result = {0};
  for (const char *found; (found = strstr(text, old)); text = found + strlen(old)) {
    append(&result, text, found - text);
    append(&result, new, strlen(new));
  }
  append(&result, text, strlen(text));
  return result.bytes;
}

void free_words(char **words) {
  for (char **word = words; word && *word; word++)
    free(*word);
  free(words);
}

// The capacity is not stored: it is the least power of two that holds `count` items.
void *make_room(void *array, size_t count, size_t item_size) {
  bool is_full = (count & (count - 1)) == 0;
  return is_full ? resize(array, count ? 2 * count : 1, item_size) : array;
}

void append(Buffer *buffer, const void *bytes, size_t length) {
  if (length >= buffer->capacity - buffer->length) {
    size_t needed = buffer->length + length + 1;
    buffer->bytes = resize(buffer->bytes, needed, 2);
    buffer->capacity = 2 * needed;
  }
  if (length > 0)
    memcpy(buffer->bytes + buffer->length, bytes, length);
  buffer->length += length;
  buffer->bytes[buffer->length] = '\0';
}

void append_byte(Buffer *buffer, char byte) {
  append(buffer, &byte, 1);
}

void assign(Buffer *buffer, const void *bytes, size_t length) {
  buffer->length = 0;
  append(buffer, bytes, length);
}
