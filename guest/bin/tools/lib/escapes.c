#include "tool.h"

static const char LETTERS[] = "abfnrtv", BYTES[] = "\a\b\f\n\r\t\v";

static char translate(char wanted, const char *from, const char *to) {
  const char *found = strchr(from, wanted);
  return found ? to[found - from] : 0;
}

char escaped_byte(char letter) {
  return translate(letter, LETTERS, BYTES);
}

char escape_letter(char byte) {
  return translate(byte, BYTES, LETTERS);
}
