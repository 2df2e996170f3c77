#include "base/base.h"

#include <ctype.h>
#include <limits.h>

enum { FIRST_TEXT_CAPACITY = 24, FIRST_STRINGS_CAPACITY = 8 };

static void reserve(struct text *text, size_t length) {
  if (length < text->capacity)
    return;
  size_t capacity = text->capacity ? text->capacity * 2 : FIRST_TEXT_CAPACITY;
  if (capacity <= length)
    capacity = length + 1;
  char *bytes = text->on_heap ? reallocate(text->bytes, capacity) : scratch(capacity);
  if (!text->on_heap && text->bytes)
    memcpy(bytes, text->bytes, text->length);
  text->bytes = bytes;
  text->capacity = capacity;
}

void text_truncate(struct text *text, size_t length) {
  text->length = length;
  if (text->bytes)
    text->bytes[length] = '\0';
}

void text_splice(struct text *text, size_t start, size_t end, const char *bytes, size_t length) {
  size_t tail = text->length - end;
  reserve(text, start + length + tail);
  if (tail > 0)
    memmove(text->bytes + start + length, text->bytes + end, tail);
  memcpy(text->bytes + start, bytes, length);
  text_truncate(text, start + length + tail);
}

void text_add_bytes(struct text *text, const char *bytes, size_t length) {
  text_splice(text, text->length, text->length, bytes, length);
}

void text_add(struct text *text, const char *string) {
  text_add_bytes(text, string, strlen(string));
}

void text_add_char(struct text *text, int c) {
  reserve(text, text->length + 1);
  text->bytes[text->length] = (char)c;
  text_truncate(text, text->length + 1);
}

char *text_string(struct text *text) {
  reserve(text, text->length);
  text_truncate(text, text->length);
  return text->bytes;
}

void strings_add(struct strings *strings, char *item) {
  if (strings->count + 1 >= strings->capacity) {
    strings->capacity = strings->capacity ? strings->capacity * 2 : FIRST_STRINGS_CAPACITY;
    char **items = scratch(strings->capacity * sizeof *items);
    if (strings->items)
      memcpy(items, strings->items, strings->count * sizeof *items);
    strings->items = items;
  }
  strings->items[strings->count++] = item;
}

static int compare(const void *a, const void *b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

void strings_sort(struct strings *strings, int first) {
  if (strings->count > first)
    qsort(strings->items + first, strings->count - first, sizeof(char *), compare);
}

bool equal(const char *a, const char *b) {
  return *a == *b && strcmp(a, b) == 0;
}

bool is_one_of(int c, const char *set) {
  for (; *set; set++) {
    if (*set == (char)c)
      return true;
  }
  return false;
}

size_t name_length(const char *string) {
  if (isdigit((unsigned char)*string))
    return 0;
  size_t length = 0;
  while (isalnum((unsigned char)string[length]) || string[length] == '_')
    length++;
  return length;
}

bool is_name(const char *string) {
  return *string && !string[name_length(string)];
}

int parse_count(const char *string) {
  if (!isdigit((unsigned char)*string))
    return -1;
  char *end;
  long long value = strtoll(string, &end, 10);
  return *end || value > INT_MAX ? -1 : (int)value;
}

char *format_integer(intmax_t value) {
  enum { SIZE = sizeof "-9223372036854775808" };
  char *start = (char *)scratch(SIZE) + SIZE - 1;
  uintmax_t rest = value < 0 ? -(uintmax_t)value : (uintmax_t)value;
  do
    *--start = (char)('0' + rest % 10);
  while (rest /= 10);
  if (value < 0)
    *--start = '-';
  return start;
}

char *quote(const char *string) {
  struct text quoted = {0};
  do {
    bool apostrophes = *string == '\'' && quoted.length > 0;
    size_t length = apostrophes ? strspn(string, "'") : strcspn(string, "'");
    text_add_char(&quoted, apostrophes ? '"' : '\'');
    text_add_bytes(&quoted, string, length);
    text_add_char(&quoted, apostrophes ? '"' : '\'');
    string += length;
  } while (*string);
  return quoted.bytes;
}
