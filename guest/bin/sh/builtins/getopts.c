// OPTIND is the number of the next word. In the middle of a cluster such as -abc, OPTIND has
// already passed that word, and shell.getopts_offset is the position of its next letter.
#include "builtins/builtins.h"

struct scan {
  char **words;
  int count;
  int next; // Counted from 0.
  size_t offset;
};

// The next option letter, or NUL after the last.
static char next_letter(struct scan *scan) {
  if (scan->offset == 0 || scan->next == 0 || scan->offset >= strlen(scan->words[scan->next - 1])) {
    const char *word = scan->words[scan->next];
    scan->offset = 0;
    if (!word || word[0] != '-' || !word[1])
      return '\0';
    scan->next++;
    if (equal(word, "--"))
      return '\0';
    scan->offset = 1;
  }
  return scan->words[scan->next - 1][scan->offset++];
}

// Returns an option's argument: the rest of the word, or else the next word, or else NULL.
static const char *next_value(struct scan *scan) {
  const char *rest = scan->words[scan->next - 1] + scan->offset;
  scan->offset = 0;
  if (*rest)
    return rest;
  return scan->next < scan->count ? scan->words[scan->next++] : NULL;
}

int getopts_builtin(int argc, char **argv) {
  if (argc < 3 || !is_name(argv[2])) {
    complain("usage: getopts OPTIONS NAME [ARGUMENT...]");
    return STATUS_ERROR;
  }
  struct scan scan = {
      .words = argc > 3 ? argv + 3 : parameters.values,
      .count = argc > 3 ? argc - 3 : parameters.count,
      .next = parse_count(variable_or("OPTIND", "1")) - 1,
      .offset = shell.getopts_offset,
  };
  if (scan.next < 0 || scan.next > scan.count)
    scan.next = scan.offset = 0;

  char letter[] = {next_letter(&scan), '\0'};
  const char *known =
      is_one_of(*letter, argv[1]) && *letter != ':' ? strchr(argv[1], *letter) : NULL;
  const char *result = letter, *value = NULL;
  if (!*letter) {
    result = "?";
  } else if (!known || (known[1] == ':' && !(value = next_value(&scan)))) {
    bool is_silent = *argv[1] == ':';
    result = known && is_silent ? ":" : "?";
    if (is_silent)
      value = letter;
    else
      fprintf(stderr, "%s: -%s%s\n", shell.name, letter,
              known ? " needs a value" : ": unknown option");
  }

  bool assigned = (value ? variable_set("OPTARG", value) : variable_unset("OPTARG")) &&
                  variable_set(argv[2], result) &&
                  variable_set("OPTIND", format_integer(scan.next + 1));
  shell.getopts_offset = (int)scan.offset;
  return assigned ? !*letter : STATUS_ERROR;
}
