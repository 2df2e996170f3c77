#include "state/state.h"

bool options[OPTION_COUNT];

static const struct {
  char letter;
  char name[10]; // An option without a name can be given only at start-up.
} spellings[OPTION_COUNT] = {
    [OPTION_ALLEXPORT] = {'a', "allexport"},
    [OPTION_NOTIFY] = {'b', "notify"},
    [OPTION_NOCLOBBER] = {'C', "noclobber"},
    [OPTION_ERREXIT] = {'e', "errexit"},
    [OPTION_NOGLOB] = {'f', "noglob"},
    [OPTION_HASHALL] = {'h', "hashall"},
    [OPTION_INTERACTIVE] = {'i', ""},
    [OPTION_MONITOR] = {'m', "monitor"},
    [OPTION_NOEXEC] = {'n', "noexec"},
    [OPTION_STDIN] = {'s', ""},
    [OPTION_NOUNSET] = {'u', "nounset"},
    [OPTION_VERBOSE] = {'v', "verbose"},
    [OPTION_XTRACE] = {'x', "xtrace"},
    [OPTION_COMMAND] = {'c', ""},
    [OPTION_LOGIN] = {'l', ""},
    [OPTION_EMACS] = {0, "emacs"},
    [OPTION_IGNOREEOF] = {0, "ignoreeof"},
    [OPTION_PIPEFAIL] = {0, "pipefail"},
};

static void print_options(bool as_commands) {
  for (int i = 0; i < OPTION_COUNT; i++) {
    if (!*spellings[i].name)
      continue;
    if (as_commands)
      printf("set %co %s\n", options[i] ? '-' : '+', spellings[i].name);
    else
      printf("%-16s%s\n", spellings[i].name, options[i] ? "on" : "off");
  }
}

static enum option by_name(const char *name) {
  for (int i = 0; i < OPTION_COUNT; i++) {
    if (*name && equal(spellings[i].name, name))
      return i;
  }
  fail("-o %s: unknown option", name);
}

static enum option by_letter(char letter, bool at_start) {
  for (int i = 0; i < OPTION_COUNT; i++) {
    if (spellings[i].letter == letter && (at_start || *spellings[i].name))
      return i;
  }
  fail("-%c: unknown option", letter);
}

char **parse_options(char **words, bool *named) {
  while (*words && is_one_of(**words, "-+")) {
    const char *word = *words++;
    if (equal(word, "--") || equal(word, "-"))
      break;
    if (word[1] == '-')
      fail("%s: unknown option", word);
    for (const char *letter = word + 1; *letter; letter++) {
      if (*letter == 'o' && !*words) {
        print_options(*word == '+');
        continue;
      }
      enum option option = *letter == 'o' ? by_name(*words++) : by_letter(*letter, named);
      options[option] = *word == '-';
      if (named)
        named[option] = true;
    }
  }
  return words;
}

bool is_interactive(void) {
  return options[OPTION_INTERACTIVE] && !shell.is_subshell;
}

char *option_letters(void) {
  struct text letters = {0};
  for (int i = 0; i < OPTION_COMMAND; i++) {
    if (options[i])
      text_add_char(&letters, spellings[i].letter);
  }
  return text_string(&letters);
}
