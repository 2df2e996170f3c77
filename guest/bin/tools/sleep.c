#include "lib/tool.h"
#include <time.h>

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

static double parse_seconds(const char *text) {
  char *unit;
  double amount = strtod(text, &unit);
  if (unit == text || !(amount >= 0) || !strchr("smhd", *unit) || strlen(unit) > 1)
    refuse("invalid time '%s'", text);
  return amount * (*unit == 'm' ? MINUTE : *unit == 'h' ? HOUR : *unit == 'd' ? DAY : 1);
}

static void run(void) {
  double total = 0;
  for (char **word = operands(1, ANY_NUMBER); *word; word++)
    total += parse_seconds(*word);
  // A day at a time, since the total may be infinite.
  for (; total > 0; total -= DAY) {
    double part = total < DAY ? total : DAY;
    struct timespec length = {.tv_sec = part, .tv_nsec = (part - (time_t)part) * 1e9};
    if (nanosleep(&length, NULL) < 0)
      die("cannot sleep");
  }
}

const Tool sleep_tool = {"sleep", run, .usage = "NUMBER[smhd]..."};
