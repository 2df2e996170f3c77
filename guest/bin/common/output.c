// What echo and printf share: backslash escapes, and the check that their output arrived.
#include "commands.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

static int decode_digits(const char **text, int base, int most) {
  int value = 0;
  for (; most > 0 && isxdigit((unsigned char)**text); most--) {
    int digit = isdigit((unsigned char)**text) ? **text - '0' : tolower(**text) - 'a' + 10;
    if (digit >= base)
      break;
    value = value * base + digit;
    ++*text;
  }
  return value & 0xff;
}

int decode_escape(const char **text, enum escape_style style) {
  static const char letters[] = "\\abefnrtv", bytes[] = "\\\a\b\033\f\n\r\t\v";
  char c = **text;
  const char *letter = c ? strchr(letters, c) : NULL;
  if (letter) {
    ++*text;
    return bytes[letter - letters];
  }
  if (c == 'c')
    return ESCAPE_STOP;
  if (c == 'x' && isxdigit((unsigned char)(*text)[1])) {
    ++*text;
    return decode_digits(text, 16, 2);
  }
  if (c < '0' || c > '7')
    return '\\';
  if (c == '0' && style == ESCAPE_ARGUMENT)
    ++*text;
  return decode_digits(text, 8, 3);
}

int flush_output(const char *command, int status) {
  if (fflush(stdout) == 0 && !ferror(stdout))
    return status;
  fprintf(stderr, "%s: write error: %s\n", command, strerror(errno));
  clearerr(stdout);
  return 1;
}
