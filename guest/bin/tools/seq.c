// A number is stored as an integer count of its last decimal place: 1.25 is 125 units with 2
// places. Repeated addition therefore builds up no rounding error.
#include "lib/tool.h"
#include <ctype.h>
#include <sys/param.h>

typedef struct {
  long long units;
  int places;
} Decimal;

enum { MOST_PLACES = 18 };

static const char *separator = "\n", *format;

static Decimal parse_decimal(const char *text) {
  Decimal number = {0};
  bool has_point = false, has_digit = false;
  int sign = *text == '-' ? -1 : 1;
  for (const char *next = text + (*text == '-' || *text == '+'); *next; next++) {
    if (*next == '.' && !has_point) {
      has_point = true;
      continue;
    }
    has_digit = isdigit((unsigned char)*next) &&
                !__builtin_mul_overflow(number.units, 10, &number.units) &&
                !__builtin_add_overflow(number.units, sign * (*next - '0'), &number.units);
    number.places += has_point;
    if (!has_digit)
      break;
  }
  if (!has_digit || number.places > MOST_PLACES)
    refuse("invalid number '%s'", text);
  return number;
}

static long long power_of_ten(int exponent) {
  return exponent == 0 ? 1 : 10 * power_of_ten(exponent - 1);
}

static long long rescale(Decimal number, int places) {
  long long units;
  if (__builtin_mul_overflow(number.units, power_of_ten(places - number.places), &units))
    refuse("a number has too many digits");
  return units;
}

// Formats a number with `shown` decimal places, and returns the length.
static int spell(char *text, Decimal number, int shown, int width) {
  bool is_negative = number.units < 0;
  unsigned long long size = is_negative ? 0ull - number.units : 0ull + number.units;
  unsigned long long one = power_of_ten(number.places);
  int digits = MAX(width - is_negative - (shown ? shown + 1 : 0), 1);
  int length = sprintf(text, "%s%0*llu", is_negative ? "-" : "", digits, size / one);
  if (shown)
    length +=
        sprintf(text + length, ".%0*llu", shown, size % one / power_of_ten(number.places - shown));
  return length;
}

// Checks that the format has exactly one conversion, and that it takes a double.
static void check_format(void) {
  int conversions = 0;
  for (const char *next = format; (next = strchr(next, '%')); next++) {
    if (*++next == '%')
      continue;
    next += strspn(next, "-+ #0");
    next += strspn(next, "0123456789");
    if (*next == '.')
      next += 1 + strspn(next + 1, "0123456789");
    if (!*next || !strchr("aAeEfFgG", *next))
      refuse("invalid format '%s'", format);
    conversions++;
  }
  if (conversions != 1)
    refuse("invalid format '%s'", format);
}

static void count(Decimal first, Decimal step, Decimal last, bool pads) {
  int shown = MAX(first.places, step.places), places = MAX(shown, last.places);
  Decimal now = {rescale(first, places), places}, end = {rescale(last, places), places};
  long long stride = rescale(step, places);
  if (stride == 0)
    refuse("the step must not be 0");

  char text[64];
  int width = pads ? MAX(spell(text, now, shown, 0), spell(text, end, shown, 0)) : 0;
  bool has_printed = false;
  while (stride > 0 ? now.units <= end.units : now.units >= end.units) {
    put_bytes(separator, has_printed ? strlen(separator) : 0);
    if (format)
      printf(format, (double)now.units / power_of_ten(places));
    else
      put_bytes(text, spell(text, now, shown, width));
    has_printed = true;
    if (__builtin_add_overflow(now.units, stride, &now.units))
      break;
  }
  put_bytes("\n", has_printed);
}

static bool is_negative_number(const char *word) {
  return word && *word == '-' && (isdigit((unsigned char)word[1]) || word[1] == '.');
}

static void run(void) {
  bool pads = false;
  for (int option; !is_negative_number(arguments[optind]) && (option = next_option());) {
    if (option == 'w')
      pads = true;
    else
      *(option == 's' ? &separator : &format) = optarg;
  }
  char **words = arguments + optind;
  int given = count_words(words);
  if (given < 1 || given > 3 || (format && pads))
    show_usage();
  if (format)
    check_format();
  count(parse_decimal(given > 1 ? words[0] : "1"), parse_decimal(given > 2 ? words[1] : "1"),
        parse_decimal(words[given - 1]), pads);
}

const Tool seq_tool = {"seq", run, "+f:s:w",
                       .usage = "[-f FORMAT | -w] [-s SEPARATOR] [FIRST [STEP]] LAST"};
