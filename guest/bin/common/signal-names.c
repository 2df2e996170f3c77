#include "commands.h"

#include <ctype.h>
#include <signal.h>
#include <stdlib.h>
#include <strings.h>

// In the order of Linux's numbers.
static const char names[][7] = {
    "EXIT", "HUP",  "INT",  "QUIT", "ILL",    "TRAP",   "ABRT",  "BUS",  "FPE",  "KILL", "USR1",
    "SEGV", "USR2", "PIPE", "ALRM", "TERM",   "STKFLT", "CHLD",  "CONT", "STOP", "TSTP", "TTIN",
    "TTOU", "URG",  "XCPU", "XFSZ", "VTALRM", "PROF",   "WINCH", "IO",   "PWR",  "SYS",
};

const char *signal_name(int number) {
  static char name[sizeof "RTMIN+2147483647"];
  if (number >= 0 && number < (int)(sizeof names / sizeof *names))
    return names[number];
  if (number < SIGRTMIN || number > SIGRTMAX)
    return NULL;
  bool low = number - SIGRTMIN <= SIGRTMAX - number;
  int offset = number - (low ? SIGRTMIN : SIGRTMAX);
  snprintf(name, sizeof name, offset ? "%s%+d" : "%s", low ? "RTMIN" : "RTMAX", offset);
  return name;
}

int signal_number(const char *text) {
  if (isdigit((unsigned char)*text)) {
    char *end;
    long number = strtol(text, &end, 10);
    return *end || number > SIGRTMAX ? -1 : (int)number;
  }
  if (strncasecmp(text, "SIG", 3) == 0)
    text += 3;
  for (int number = 0; number <= SIGRTMAX; number++) {
    const char *name = signal_name(number);
    if (name && strcasecmp(name, text) == 0)
      return number;
  }
  return -1;
}
