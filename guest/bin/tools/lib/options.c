#include "tool.h"
#include <ctype.h>
#include <getopt.h>

static bool have_options_ended;

int count_words(char *const *words) {
  int count = 0;
  while (words[count])
    count++;
  return count;
}

int next_option(void) {
  // With an empty table of long options, an error names all of "--name", and not just one letter.
  static const struct option no_long_options[1];
  if (have_options_ended)
    return 0;
  const char *letters = tool->options ? tool->options : "";
  int option = getopt_long(count_words(arguments), arguments, letters, no_long_options, NULL);
  if (option == '?')
    show_usage();
  have_options_ended = option == -1;
  return have_options_ended ? 0 : option;
}

char **operands(int least, int most) {
  // Skip any options that are left. Some tools have none, or only options that change nothing.
  while (next_option()) {
  }
  int count = count_words(arguments + optind);
  if (count < least || count > most)
    show_usage();
  return arguments + optind;
}

char **input_operands(void) {
  static char *only_stdin[] = {"-", NULL};
  char **paths = operands(0, ANY_NUMBER);
  return *paths ? paths : only_stdin;
}

long long parse_count(const char *text) {
  char *end;
  long long count = strtoll(text, &end, 10);
  if (!isdigit((unsigned char)*text) || *end)
    refuse("invalid number '%s'", text);
  return count;
}

void accept_bare_count(void) {
  const char *first = arguments[1];
  if (first && *first == '-' && isdigit((unsigned char)first[1]))
    arguments[1] = format_text("-n%s", first + 1);
}
