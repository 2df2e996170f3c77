#include "lib/dates.h"
#include <ctype.h>
#include <sys/stat.h>

static const char USUAL_FORMAT[] = "%a %b %e %H:%M:%S %Z %Y";
enum { FRACTION_DIGITS = 9 };

// The modifiers are what stands between the % and the letter.
static void put_conversion(const char *modifiers, int length, char letter, struct timespec moment,
                           const struct tm *date) {
  char text[128];
  if (letter == 'N') {
    int digits = length > 0 && isdigit((unsigned char)*modifiers) ? atoi(modifiers) : INT_MAX;
    snprintf(text, sizeof text, "%0*ld", FRACTION_DIGITS, moment.tv_nsec);
    printf("%.*s", digits, text);
    return;
  }
  char *format = format_text("%%%.*s%c", length, modifiers, letter);
  size_t size = letter ? strftime(text, sizeof text, format, date) : 0;
  fputs(size > 0 ? text : format, stdout);
  free(format);
}

static void put_date(const char *format, struct timespec moment) {
  const struct tm *date = localtime(&moment.tv_sec);
  if (!date)
    refuse("the time is out of range");
  while (*format) {
    if (*format != '%') {
      putchar(*format++);
      continue;
    }
    int length = strspn(++format, "0123456789-_EO");
    put_conversion(format, length, format[length], moment, date);
    format += length + (format[length] != '\0');
  }
  putchar('\n');
}

// The operand is "MMDDhhmm[[CC]YY]".
static struct timespec set_clock(const char *text) {
  int length = strnlen(text, strlen("MMDDhhmm"));
  char *stamp = format_text("%s%.*s", text + length, length, text);
  struct timespec moment = parse_stamp(stamp);
  free(stamp);
  if (clock_settime(CLOCK_REALTIME, &moment) < 0)
    complain("cannot set the date");
  return moment;
}

static void run(void) {
  struct timespec moment;
  clock_gettime(CLOCK_REALTIME, &moment);
  for (int option; (option = next_option());) {
    if (option == 'd') {
      moment = parse_date(optarg);
    } else if (option == 'r') {
      struct stat status;
      if (stat(optarg, &status) < 0)
        die("%s", optarg);
      moment = status.st_mtim;
    }
  }
  const char *operand = *operands(0, 1);
  if (operand && *operand == '+')
    put_date(operand + 1, moment);
  else
    put_date(USUAL_FORMAT, operand ? set_clock(operand) : moment);
}

const Tool date_tool = {"date", run, "d:r:u",
                        .usage = "[-u] [-d DATE | -r FILE] [+FORMAT | MMDDhhmm[[CC]YY]]"};
