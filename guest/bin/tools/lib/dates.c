#include "dates.h"
#include <ctype.h>

enum { TM_FIRST_YEAR = 1900, FIRST_SHORT_YEAR = 69, NANOSECONDS = 1000000000 };

static const char *whole_text;

static _Noreturn void refuse_date(void) {
  refuse("invalid date '%s'", whole_text);
}

static int read_digits(const char **text, int count) {
  int value = 0;
  while (count-- > 0) {
    if (!isdigit((unsigned char)**text))
      refuse_date();
    value = value * 10 + *(*text)++ - '0';
  }
  return value;
}

static bool skip_one_of(const char **text, const char *choices) {
  bool is_there = **text && strchr(choices, **text);
  *text += is_there;
  return is_there;
}

static int read_field(const char **text, const char *separators) {
  if (!skip_one_of(text, separators))
    refuse_date();
  return read_digits(text, 2);
}

static long read_fraction(const char **text) {
  long fraction = 0;
  if (skip_one_of(text, ".,"))
    for (long unit = NANOSECONDS / 10; isdigit((unsigned char)**text); unit /= 10)
      fraction += unit * read_digits(text, 1);
  return fraction;
}

// Converts a date to seconds, and refuses an invalid one. timegm normalizes fields that are out of
// range (April 31 becomes May 1), so a date is invalid if timegm changes it.
static time_t to_seconds(struct tm date) {
  struct tm carried = date;
  carried.tm_sec = 0;
  time_t minute = timegm(&carried);
  if (carried.tm_mon != date.tm_mon || carried.tm_mday != date.tm_mday ||
      carried.tm_hour != date.tm_hour || carried.tm_min != date.tm_min || date.tm_sec > 60)
    refuse_date();
  return minute + date.tm_sec;
}

struct timespec parse_date(const char *text) {
  whole_text = text;
  if (*text == '@') {
    char *end;
    time_t seconds = strtoll(text + 1, &end, 10);
    if (end == text + 1 || *end)
      refuse_date();
    return (struct timespec){.tv_sec = seconds};
  }

  struct tm date = {.tm_year = read_digits(&text, 4) - TM_FIRST_YEAR};
  long fraction = 0;
  date.tm_mon = read_field(&text, "-") - 1;
  date.tm_mday = read_field(&text, "-");
  if (*text) {
    date.tm_hour = read_field(&text, "T ");
    date.tm_min = read_field(&text, ":");
    if (*text == ':') {
      date.tm_sec = read_field(&text, ":");
      fraction = read_fraction(&text);
    }
    skip_one_of(&text, "Z");
  }
  if (*text)
    refuse_date();
  return (struct timespec){.tv_sec = to_seconds(date), .tv_nsec = fraction};
}

struct timespec parse_stamp(const char *text) {
  whole_text = text;
  time_t now = time(NULL);
  struct tm date = {.tm_year = gmtime(&now)->tm_year};
  size_t year_digits = strcspn(text, ".") - strlen("MMDDhhmm");
  if (year_digits == 4) {
    date.tm_year = read_digits(&text, 4) - TM_FIRST_YEAR;
  } else if (year_digits == 2) {
    int year = read_digits(&text, 2);
    date.tm_year = year < FIRST_SHORT_YEAR ? year + 100 : year;
  }
  date.tm_mon = read_digits(&text, 2) - 1;
  date.tm_mday = read_digits(&text, 2);
  date.tm_hour = read_digits(&text, 2);
  date.tm_min = read_digits(&text, 2);
  if (*text)
    date.tm_sec = read_field(&text, ".");
  if (*text)
    refuse_date();
  return (struct timespec){.tv_sec = to_seconds(date)};
}
