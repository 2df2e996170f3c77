#include "lib/tool.h"
#include <ctype.h>
#include <wctype.h>

enum { BYTE_VALUES = 256 };

static bool is_octal(char digit) {
  return digit >= '0' && digit <= '7';
}

static unsigned char read_character(const char **text) {
  char first = *(*text)++;
  if (first != '\\' || !**text)
    return first;
  if (!is_octal(**text)) {
    char letter = *(*text)++;
    return escaped_byte(letter) ? escaped_byte(letter) : letter;
  }
  int value = 0;
  for (int digits = 0; digits < 3 && is_octal(**text) && value * 8 < BYTE_VALUES; digits++)
    value = value * 8 + *(*text)++ - '0';
  return value;
}

// [:name:]
static bool read_class(const char **text, Buffer *set) {
  const char *end = strncmp(*text, "[:", 2) == 0 ? strstr(*text + 2, ":]") : NULL;
  if (!end)
    return false;
  char *name = format_text("%.*s", (int)(end - *text - 2), *text + 2);
  wctype_t class = wctype(name);
  if (!class)
    refuse("invalid character class '%s'", name);
  free(name);
  for (int byte = 0; isascii(byte); byte++)
    if (iswctype(byte, class))
      append_byte(set, byte);
  *text = end + 2;
  return true;
}

// [=c=]
static bool read_equivalents(const char **text, Buffer *set) {
  if (strncmp(*text, "[=", 2) != 0 || !(*text)[2])
    return false;
  const char *next = *text + 2;
  char byte = read_character(&next);
  if (strncmp(next, "=]", 2) != 0)
    return false;
  append_byte(set, byte);
  *text = next + 2;
  return true;
}

// Reads [c*count]. A count of 0 means as many copies as are needed to fill the set.
static bool read_repeat(const char **text, char *byte, unsigned long *count) {
  if (**text != '[' || !(*text)[1])
    return false;
  const char *next = *text + 1;
  *byte = read_character(&next);
  if (*next++ != '*' || next[strspn(next, "0123456789")] != ']')
    return false;
  char *end;
  *count = strtoul(next, &end, *next == '0' ? 8 : 10);
  if (*end != ']')
    refuse("invalid repeat count in '%s'", *text);
  *text = end + 1;
  return true;
}

static void read_range(const char **text, Buffer *set) {
  int first = read_character(text), last = first;
  if (**text == '-' && (*text)[1]) {
    ++*text;
    last = read_character(text);
  }
  if (last < first)
    refuse("the range '%c-%c' runs backwards", first, last);
  for (int byte = first; byte <= last; byte++)
    append_byte(set, byte);
}

// Expands a set into its bytes. [c*] stands for `filling` copies of c.
static Buffer expand(const char *text, size_t filling) {
  Buffer set = {0};
  while (*text) {
    char byte;
    unsigned long count;
    if (read_class(&text, &set) || read_equivalents(&text, &set))
      continue;
    if (!read_repeat(&text, &byte, &count)) {
      read_range(&text, &set);
      continue;
    }
    for (count = count ? count : filling; count > 0; count--)
      append_byte(&set, byte);
  }
  return set;
}

static Buffer expand_to_length(const char *text, size_t length) {
  Buffer unfilled = expand(text, 0);
  free(unfilled.bytes);
  return expand(text, length > unfilled.length ? length - unfilled.length : 1);
}

static void mark(const Buffer *set, bool *members) {
  for (size_t i = 0; i < set->length; i++)
    members[(unsigned char)set->bytes[i]] = true;
}

static void complement(Buffer *set) {
  bool members[BYTE_VALUES] = {0};
  mark(set, members);
  set->length = 0;
  for (int byte = 0; byte < BYTE_VALUES; byte++)
    if (!members[byte])
      append_byte(set, byte);
}

typedef struct {
  bool is_deleted[BYTE_VALUES], is_squeezed[BYTE_VALUES];
  unsigned char translation[BYTE_VALUES];
} Rules;

static void filter(const Rules *rules) {
  unsigned char chunk[CHUNK_SIZE];
  int previous = EOF;
  ssize_t length;
  while ((length = read(STDIN_FILENO, chunk, sizeof chunk)) > 0) {
    size_t kept = 0;
    for (ssize_t i = 0; i < length; i++) {
      unsigned char byte = rules->translation[chunk[i]];
      if (!rules->is_deleted[chunk[i]] && !(byte == previous && rules->is_squeezed[byte]))
        previous = chunk[kept++] = byte;
    }
    put_bytes(chunk, kept);
  }
  if (length < 0)
    die("read error");
}

static void run(void) {
  bool complements = false, deletes = false, squeezes = false;
  for (int option; (option = next_option());)
    *(option == 'd' ? &deletes : option == 's' ? &squeezes : &complements) = true;
  char **texts = operands(deletes == squeezes ? 2 : 1, deletes && !squeezes ? 1 : 2);
  Buffer first = expand(texts[0], 1);
  if (complements)
    complement(&first);
  Buffer second = expand_to_length(texts[1] ? texts[1] : "", first.length);

  Rules rules = {0};
  for (int byte = 0; byte < BYTE_VALUES; byte++)
    rules.translation[byte] = byte;
  if (deletes)
    mark(&first, rules.is_deleted);
  if (squeezes)
    mark(texts[1] ? &second : &first, rules.is_squeezed);
  for (size_t i = 0; !deletes && texts[1] && i < first.length; i++) {
    if (second.length == 0)
      refuse("the second set is empty");
    size_t partner = i < second.length ? i : second.length - 1;
    rules.translation[(unsigned char)first.bytes[i]] = second.bytes[partner];
  }
  free(first.bytes);
  free(second.bytes);
  filter(&rules);
}

const Tool tr_tool = {"tr", run, "+Ccds", .usage = "[-Ccds] SET [SET]"};
