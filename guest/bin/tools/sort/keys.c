// Finding the keys of a line, and comparing them.
#include "sort.h"
#include <ctype.h>

// Both count from 1. For an end, 0 is the last field, or the last character of the field.
typedef struct {
  long long field, character;
} Position;

typedef struct {
  bool is_given, start_skips_blanks, end_skips_blanks;
  bool is_dictionary, folds_case, only_printable, is_numeric, has_units, is_reversed;
} Ordering;

typedef struct {
  Position start, end;
  Ordering ordering;
} Key;

static Ordering general;
static Key *keys;
static size_t key_count;
static int separator = EOF;

static void apply_letter(Ordering *ordering, char letter, bool is_for_end) {
  ordering->is_given = true;
  *(is_for_end ? &ordering->end_skips_blanks : &ordering->start_skips_blanks) |= letter == 'b';
  ordering->is_dictionary |= letter == 'd';
  ordering->folds_case |= letter == 'f';
  ordering->only_printable |= letter == 'i';
  ordering->is_numeric |= letter == 'n' || letter == 'h';
  ordering->has_units |= letter == 'h';
  ordering->is_reversed |= letter == 'r';
}

void set_ordering(char letter) {
  apply_letter(&general, letter, false);
  apply_letter(&general, letter, true);
}

void set_separator(const char *text) {
  if (strlen(text) != 1)
    refuse("the separator must be a single character");
  separator = (unsigned char)*text;
}

// Gives -1 if there is none.
static long long read_number(char **text) {
  return isdigit((unsigned char)**text) ? strtoll(*text, text, 10) : -1;
}

static bool read_position(char **text, Key *key, bool is_end) {
  Position *position = is_end ? &key->end : &key->start;
  position->field = read_number(text);
  if (**text == '.') {
    ++*text;
    position->character = read_number(text);
  }
  for (; **text && strchr(ORDERING_LETTERS, **text); ++*text)
    apply_letter(&key->ordering, **text, is_end);
  return position->field > 0 && position->character >= (is_end ? 0 : 1);
}

void add_key(const char *definition) {
  Key key = {.start = {1, 1}};
  char *next = (char *)definition;
  bool is_valid = read_position(&next, &key, false);
  if (is_valid && *next == ',') {
    next++;
    is_valid = read_position(&next, &key, true);
  }
  if (!is_valid || *next)
    refuse("invalid key '%s'", definition);
  PUSH(keys, key_count, key);
}

void finish_keys(void) {
  if (key_count == 0)
    add_key("1");
  for (size_t i = 0; i < key_count; i++)
    if (!keys[i].ordering.is_given)
      keys[i].ordering = general;
}

static const char *skip_blanks(const char *at, const char *end) {
  while (at < end && isblank((unsigned char)*at))
    at++;
  return at;
}

static const char *end_of_field(const char *at, const char *end) {
  if (separator == EOF)
    at = skip_blanks(at, end);
  while (at < end && (separator == EOF ? !isblank((unsigned char)*at) : *at != (char)separator))
    at++;
  return at;
}

static const char *start_of_field(Text line, long long field) {
  const char *at = line.start;
  for (; field > 1 && at < line.end; field--) {
    at = end_of_field(at, line.end);
    at += separator != EOF && at < line.end;
  }
  return at;
}

static const char *locate(Text line, long long field, bool skips_blanks, long long offset) {
  const char *at = start_of_field(line, field);
  if (skips_blanks)
    at = skip_blanks(at, line.end);
  return offset < line.end - at ? at + offset : line.end;
}

static Text extract(const Key *key, Text line) {
  Text text = line;
  text.start =
      locate(line, key->start.field, key->ordering.start_skips_blanks, key->start.character - 1);
  if (key->end.character > 0)
    text.end = locate(line, key->end.field, key->ordering.end_skips_blanks, key->end.character);
  else if (key->end.field > 0)
    text.end = end_of_field(start_of_field(line, key->end.field), line.end);
  if (text.end < text.start)
    text.end = text.start;
  return text;
}

static int order_of(long a, long b) {
  return (a > b) - (a < b);
}

static int compare_bytes(Text a, Text b) {
  long length_a = a.end - a.start, length_b = b.end - b.start;
  int order = memcmp(a.start, b.start, length_a < length_b ? length_a : length_b);
  return order ? order : order_of(length_a, length_b);
}

// Numbers are compared as digits, so they may have any length.
typedef struct {
  int sign, unit;
  // `whole` has no leading zeros, and `fraction` no trailing zeros.
  Text whole, fraction;
} Number;

static Text read_digits(const char *at, const char *end) {
  Text digits = {at, at};
  while (digits.end < end && isdigit((unsigned char)*digits.end))
    digits.end++;
  return digits;
}

static Number parse_number(Text text) {
  static const char UNITS[] = "KMGTPE";
  const char *at = skip_blanks(text.start, text.end);
  bool is_negative = at < text.end && *at == '-';
  Number number = {.whole = read_digits(at + is_negative, text.end)};
  at = number.whole.end;
  number.fraction = read_digits(at + (at < text.end && *at == '.'), text.end);
  at = number.fraction.end;
  const char *unit = at < text.end && *at ? strchr(UNITS, *at == 'k' ? 'K' : *at) : NULL;
  number.unit = unit ? unit - UNITS + 1 : 0;

  while (number.whole.start < number.whole.end && *number.whole.start == '0')
    number.whole.start++;
  while (number.fraction.start < number.fraction.end && number.fraction.end[-1] == '0')
    number.fraction.end--;
  if (number.whole.start < number.whole.end || number.fraction.start < number.fraction.end)
    number.sign = is_negative ? -1 : 1;
  return number;
}

static int compare_numbers(Number a, Number b, bool has_units) {
  if (a.sign != b.sign)
    return a.sign - b.sign;
  int order = has_units ? a.unit - b.unit : 0;
  if (!order)
    order = order_of(a.whole.end - a.whole.start, b.whole.end - b.whole.start);
  if (!order)
    order = compare_bytes(a.whole, b.whole);
  return a.sign * (order ? order : compare_bytes(a.fraction, b.fraction));
}

// Returns the next byte that the ordering does not ignore, or EOF.
static int take_significant(const Ordering *ordering, Text *text) {
  while (text->start < text->end) {
    unsigned char byte = *text->start++;
    if (ordering->is_dictionary ? isalnum(byte) || isblank(byte)
                                : !ordering->only_printable || isprint(byte))
      return ordering->folds_case ? toupper(byte) : byte;
  }
  return EOF;
}

static int compare_texts(const Ordering *ordering, Text a, Text b) {
  if (ordering->is_numeric)
    return compare_numbers(parse_number(a), parse_number(b), ordering->has_units);
  if (!ordering->is_dictionary && !ordering->only_printable && !ordering->folds_case)
    return compare_bytes(a, b);
  for (;;) {
    int x = take_significant(ordering, &a), y = take_significant(ordering, &b);
    if (x != y || x == EOF)
      return x - y;
  }
}

int compare_keys(Text a, Text b) {
  for (const Key *key = keys; key < keys + key_count; key++) {
    int order = compare_texts(&key->ordering, extract(key, a), extract(key, b));
    if (order)
      return key->ordering.is_reversed ? -order : order;
  }
  return 0;
}

int compare_whole(Text a, Text b) {
  return general.is_reversed ? compare_bytes(b, a) : compare_bytes(a, b);
}
