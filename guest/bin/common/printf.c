#include "commands.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

struct printer {
  char **arguments;
  int status;
  bool stopped;
};

#define FLAGS "-+ #0"

struct conversion {
  char flags[sizeof FLAGS];
  int width;
  int precision; // Negative if there is none.
};

static void complain(struct printer *printer, const char *subject, const char *problem) {
  fprintf(stderr, "printf: %s: %s\n", subject, problem);
  printer->status = 1;
}

static const char *next_string(struct printer *printer) {
  return *printer->arguments ? *printer->arguments++ : "";
}

// A numeric argument that starts with a quote stands for the code of the next byte: 'A is 65.
static bool is_quoted(const char *text) {
  return *text == '\'' || *text == '"';
}

static void check_number(struct printer *printer, const char *text, const char *end) {
  if (*end)
    complain(printer, text, end == text ? "expected a number" : "not completely converted");
  else if (errno == ERANGE)
    complain(printer, text, "out of range");
}

static uintmax_t next_integer(struct printer *printer, bool is_signed) {
  const char *text = next_string(printer);
  if (is_quoted(text))
    return (unsigned char)text[1];
  char *end;
  errno = 0;
  uintmax_t value = is_signed ? (uintmax_t)strtoimax(text, &end, 0) : strtoumax(text, &end, 0);
  check_number(printer, text, end);
  return value;
}

static double next_double(struct printer *printer) {
  const char *text = next_string(printer);
  if (is_quoted(text))
    return (unsigned char)text[1];
  char *end;
  errno = 0;
  double value = strtod(text, &end);
  check_number(printer, text, end);
  return value;
}

// Reads a width or a precision: digits, or a star that takes an argument.
static int read_size(struct printer *printer, const char **format) {
  intmax_t size = 0;
  if (**format == '*') {
    ++*format;
    size = (intmax_t)next_integer(printer, true);
  } else if (isdigit((unsigned char)**format)) {
    char *end;
    size = strtoimax(*format, &end, 10);
    *format = end;
  }
  if (size >= -INT_MAX && size <= INT_MAX)
    return (int)size;
  complain(printer, "width or precision", "out of range");
  printer->stopped = true;
  return 0;
}

static void pad(int count) {
  while (count-- > 0)
    putchar(' ');
}

// Prints a string with its width and precision. printf(3) cannot, as the bytes may include NUL.
static void print_bytes(const struct conversion *conversion, const char *bytes, int length) {
  if (conversion->precision >= 0 && conversion->precision < length)
    length = conversion->precision;
  bool left = conversion->width < 0 || strchr(conversion->flags, '-');
  int padding = abs(conversion->width) - length;
  pad(left ? 0 : padding);
  fwrite(bytes, 1, length, stdout);
  pad(left ? padding : 0);
}

static void print_escaped(struct printer *printer, const struct conversion *conversion) {
  const char *text = next_string(printer);
  char *bytes = malloc(strlen(text) + 1);
  if (!bytes) {
    complain(printer, "%b", strerror(errno));
    return;
  }
  int length = 0;
  while (*text && !printer->stopped) {
    int c = (unsigned char)*text++;
    if (c == '\\')
      c = decode_escape(&text, ESCAPE_ARGUMENT);
    if (c == ESCAPE_STOP)
      printer->stopped = true;
    else
      bytes[length++] = (char)c;
  }
  print_bytes(conversion, bytes, length);
  free(bytes);
}

static void print_number(struct printer *printer, const struct conversion *conversion, char type) {
  bool integer = strchr("diouxX", type);
  char format[sizeof "%" FLAGS "*.*jd"];
  snprintf(format, sizeof format, "%%%s*.*%s%c", conversion->flags, integer ? "j" : "", type);
  int width = conversion->width, precision = conversion->precision;
  if (integer)
    printf(format, width, precision, next_integer(printer, type == 'd' || type == 'i'));
  else
    printf(format, width, precision, next_double(printer));
}

// Prints the conversion that starts at the percent sign `start`, and returns its end.
static const char *convert(struct printer *printer, const char *start) {
  struct conversion conversion = {.precision = -1};
  const char *format = start + 1;
  for (; *format && strchr(FLAGS, *format); format++) {
    if (!strchr(conversion.flags, *format))
      conversion.flags[strlen(conversion.flags)] = *format;
  }
  conversion.width = read_size(printer, &format);
  if (*format == '.') {
    format++;
    conversion.precision = read_size(printer, &format);
  }
  format += strspn(format, "hlLjzt");
  if (printer->stopped)
    return format;

  if (*format == 's') {
    const char *text = next_string(printer);
    print_bytes(&conversion, text, (int)strlen(text));
  } else if (*format == 'c') {
    conversion.precision = -1;
    print_bytes(&conversion, next_string(printer), 1);
  } else if (*format == 'b') {
    print_escaped(printer, &conversion);
  } else if (*format && strchr("diouxXaAeEfFgG", *format)) {
    print_number(printer, &conversion, *format);
  } else {
    complain(printer, start, "invalid conversion");
    printer->stopped = true;
    return format;
  }
  return format + 1;
}

static void print_format(struct printer *printer, const char *format) {
  while (*format && !printer->stopped) {
    int c = (unsigned char)*format++;
    if (c == '%' && *format != '%') {
      format = convert(printer, format - 1);
      continue;
    }
    if (c == '%')
      format++;
    else if (c == '\\')
      c = decode_escape(&format, ESCAPE_FORMAT);
    if (c == ESCAPE_STOP)
      printer->stopped = true;
    else
      putchar(c);
  }
}

int printf_main(int argc, char **argv) {
  int first = argc > 1 && strcmp(argv[1], "--") == 0 ? 2 : 1;
  if (first >= argc) {
    fputs("usage: printf FORMAT [ARGUMENT...]\n", stderr);
    return 1;
  }
  struct printer printer = {.arguments = argv + first + 1};
  char **before;
  do {
    before = printer.arguments;
    print_format(&printer, argv[first]);
  } while (*printer.arguments && printer.arguments != before && !printer.stopped);
  return flush_output("printf", printer.status);
}
