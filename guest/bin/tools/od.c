#include "lib/tool.h"
#include <ctype.h>
#include <float.h>
#include <sys/param.h>

enum { LINE_BYTES = 16, TEXT_SIZE = 64 };

// One way to show the bytes: a letter as for -t, and the size and the width of an item.
typedef struct {
  char letter;
  int size, width;
} Type;

static Type *types;
static size_t type_count;
static char address_base = 'o';
static char **paths;

static int item_width(char letter, int size) {
  unsigned long long most = ULLONG_MAX >> 8 * (sizeof most - MIN((size_t)size, sizeof most));
  switch (letter) {
  case 'd':
    return snprintf(NULL, 0, "-%llu", most / 2);
  case 'u':
    return snprintf(NULL, 0, "%llu", most);
  case 'o':
    return snprintf(NULL, 0, "%llo", most);
  case 'x':
    return 2 * size;
  case 'f':
    return size == sizeof(float) ? 15 : size == sizeof(double) ? 24 : 44;
  default:
    return 3;
  }
}

// Reads the size after a type letter. Returns 0 if that size is not valid for the letter.
static int read_size(const char **text, char letter) {
  static const int INTEGER_SIZES[] = {1, sizeof(short), sizeof(int), sizeof(long)};
  static const int FLOAT_SIZES[] = {sizeof(float), sizeof(double), sizeof(long double)};
  bool is_float = letter == 'f';
  const char *names = is_float ? "FDL" : "CSIL";
  if (**text && strchr(names, **text))
    return (is_float ? FLOAT_SIZES : INTEGER_SIZES)[strchr(names, *(*text)++) - names];
  if (!isdigit((unsigned char)**text))
    return is_float ? sizeof(double) : sizeof(int);
  long size = strtol(*text, (char **)text, 10);
  return powerof2(size) && (is_float ? size >= 4 && size <= 16 : size <= 8) ? size : 0;
}

static void add_types(const char *text) {
  for (const char *next = text; *next;) {
    char letter = *next++;
    int size = strchr("ac", letter) ? 1 : strchr("dfoux", letter) ? read_size(&next, letter) : 0;
    if (size == 0)
      refuse("invalid type '%s'", text);
    PUSH(types, type_count, (Type){letter, size, item_width(letter, size)});
  }
}

static void spell_character(char *text, char letter, unsigned char byte) {
  static const char NAMES[] = "nulsohstxetxeotenqackbel bs ht nl vt ff cr so si"
                              "dledc1dc2dc3dc4naksynetbcan emsubesc fs gs rs us sp";
  if (letter == 'a')
    byte &= 0x7f;
  if (letter == 'a' && !isgraph(byte))
    sprintf(text, "%.3s", byte <= ' ' ? NAMES + 3 * byte : "del");
  else if (byte == 0 || escape_letter(byte))
    sprintf(text, "\\%c", byte ? escape_letter(byte) : '0');
  else
    sprintf(text, isprint(byte) ? "%c" : "%03o", byte);
}

// Formats a floating-point item with the fewest digits that read back as the same number.
static void spell_float(char *text, int size, const unsigned char *bytes) {
  union {
    float single;
    double twice;
    long double full;
  } item;
  memcpy(&item, bytes, size);
  bool is_single = size == sizeof(float), is_double = size == sizeof(double);
  long double value = is_single ? item.single : is_double ? item.twice : item.full;
  for (int digits = is_single ? FLT_DIG : DBL_DIG; digits <= DECIMAL_DIG; digits++) {
    snprintf(text, TEXT_SIZE, "%.*Lg", digits, value);
    if (value == (is_single ? strtof(text, 0) : is_double ? strtod(text, 0) : strtold(text, 0)))
      break;
  }
}

static void spell(char *text, const Type *type, const unsigned char *bytes) {
  if (type->letter == 'a' || type->letter == 'c') {
    spell_character(text, type->letter, *bytes);
  } else if (type->letter == 'f') {
    spell_float(text, type->size, bytes);
  } else {
    unsigned long long value = 0, sign = 1ull << (8 * type->size - 1);
    memcpy(&value, bytes, type->size);
    if (type->letter == 'd' || type->letter == 'u')
      type->letter == 'u' ? sprintf(text, "%llu", value)
                          : sprintf(text, "%lld", (long long)((value ^ sign) - sign));
    else
      sprintf(text, type->letter == 'o' ? "%0*llo" : "%0*llx", type->width, value);
  }
}

static int put_address(long long address) {
  const char *format = address_base == 'o' ? "%07llo" : address_base == 'd' ? "%07lld" : "%06llx";
  return address_base == 'n' ? 0 : printf(format, address);
}

// The items of every type are spread over the same width, so that they line up.
static void put_block(long long address, const unsigned char *block, int length) {
  int full_width = 0, indent = put_address(address);
  for (const Type *type = types; type < types + type_count; type++)
    full_width = MAX(full_width, (type->width + 1) * (LINE_BYTES / type->size));
  for (const Type *type = types; type < types + type_count; type++) {
    printf("%*s", type == types ? 0 : indent, "");
    for (int at = 0, column = 0; at < length; at += type->size) {
      char text[TEXT_SIZE];
      spell(text, type, block + at);
      int end = full_width - full_width * (LINE_BYTES - at - type->size) / LINE_BYTES;
      column += printf("%*s", end - column, text);
    }
    put_bytes("\n", 1);
  }
}

static int next_byte(void) {
  static FILE *file;
  for (; *paths; paths++) {
    if (!file && !(file = open_input(*paths)))
      continue;
    int byte = getc(file);
    if (byte != EOF)
      return byte;
    close_input(file, *paths);
    file = NULL;
  }
  return EOF;
}

static void dump(long long address, long long limit, bool shows_repeats) {
  unsigned char previous[LINE_BYTES];
  for (int repeats = -1;;) {
    unsigned char block[LINE_BYTES] = {0};
    int length = 0;
    for (int byte; length < LINE_BYTES && limit > 0 && (byte = next_byte()) != EOF; limit--)
      block[length++] = byte;
    if (length == 0)
      break;
    bool is_repeat = !shows_repeats && repeats >= 0 && length == LINE_BYTES &&
                     memcmp(block, previous, LINE_BYTES) == 0;
    if (!is_repeat)
      put_block(address, block, length);
    else if (repeats == 0)
      puts("*");
    repeats = is_repeat;
    memcpy(previous, block, LINE_BYTES);
    address += length;
  }
  if (put_address(address) > 0)
    putchar('\n');
}

static long long parse_amount(const char *text, int base) {
  char *unit;
  long long amount = strtoll(text, &unit, base);
  unit += base && *unit == '.';
  int shift = *unit == 'b' ? 9 : *unit == 'k' ? 10 : *unit == 'm' ? 20 : 0;
  if (!isdigit((unsigned char)*text) || unit[shift > 0] || amount > LLONG_MAX >> shift)
    refuse("invalid number '%s'", text);
  return amount << shift;
}

// The old form, "od [FILE] [+]OFFSET[.][b]".
static long long take_offset_operand(void) {
  char **words = operands(0, ANY_NUMBER);
  int count = count_words(words);
  const char *last = count == 1 || count == 2 ? words[count - 1] : "";
  if (*last != '+' && !(count == 2 && isdigit((unsigned char)*last)))
    return 0;
  words[count - 1] = NULL;
  return parse_amount(last + (*last == '+'), strchr(last, '.') ? 10 : 8);
}

static void run(void) {
  static const char SHORTHANDS[] = "abcdosx",
                    MEANINGS[][3] = {"a", "o1", "c", "u2", "o2", "d2", "x2"};
  long long skipped = 0, limit = LLONG_MAX;
  bool shows_repeats = false, is_old_form = true;
  for (int option; (option = next_option());) {
    const char *shorthand = strchr(SHORTHANDS, option);
    is_old_form &= shorthand != NULL;
    shows_repeats |= option == 'v';
    if (shorthand || option == 't')
      add_types(shorthand ? MEANINGS[shorthand - SHORTHANDS] : optarg);
    else if (option == 'j' || option == 'N')
      *(option == 'j' ? &skipped : &limit) = parse_amount(optarg, 0);
    else if (option == 'A' && (strlen(optarg) != 1 || !strchr("dnox", address_base = *optarg)))
      refuse("invalid address base '%s'", optarg);
  }
  if (type_count == 0)
    add_types("o2");
  if (is_old_form)
    skipped = take_offset_operand();
  paths = input_operands();
  for (long long i = 0; i < skipped; i++)
    if (next_byte() == EOF)
      refuse("cannot skip past the end of the input");
  dump(skipped, limit, shows_repeats);
}

const Tool od_tool = {"od", run, "A:abcdj:N:ost:vx",
                      .usage = "[-abcdosvx] [-A BASE] [-j SKIP] [-N COUNT] [-t TYPE] [FILE...]"};
