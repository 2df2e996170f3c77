#include "commands.h"

#include <string.h>

static int echo(char **words, bool escapes, bool newline) {
  for (; *words; words++) {
    for (const char *text = *words; *text;) {
      int c = (unsigned char)*text++;
      if (c == '\\' && escapes)
        c = decode_escape(&text, ESCAPE_ARGUMENT);
      if (c == ESCAPE_STOP)
        return flush_output("echo", 0);
      putchar(c);
    }
    if (words[1])
      putchar(' ');
  }
  if (newline)
    putchar('\n');
  return flush_output("echo", 0);
}

static bool is_options(const char *word) {
  return word[0] == '-' && word[1] && !word[1 + strspn(word + 1, "neE")];
}

int echo_main(int argc, char **argv) {
  bool escapes = false, newline = true;
  int first = 1;
  for (; first < argc && is_options(argv[first]); first++) {
    for (const char *option = argv[first] + 1; *option; option++) {
      if (*option == 'n')
        newline = false;
      else
        escapes = *option == 'e';
    }
  }
  return echo(argv + first, escapes, newline);
}

int xsi_echo_main(int argc, char **argv) {
  bool newline = argc < 2 || strcmp(argv[1], "-n") != 0;
  return echo(argv + (newline ? 1 : 2), true, newline);
}
