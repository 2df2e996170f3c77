#include "builtins/builtins.h"

const struct builtin builtins[] = {
    {".", dot_builtin, SPECIAL},
    {":", true_builtin, SPECIAL},
    {"[", test_main, REGULAR},
    {"alias", alias_builtin, REGULAR},
    {"bg", bg_builtin, REGULAR},
    {"break", break_builtin, SPECIAL},
    {"cd", cd_builtin, REGULAR},
    {"command", command_builtin, REGULAR},
    {"continue", break_builtin, SPECIAL},
    {"echo", xsi_echo_main, REGULAR},
    {"eval", eval_builtin, SPECIAL},
    {"exec", exec_builtin, SPECIAL},
    {"exit", exit_builtin, SPECIAL},
    {"export", export_builtin, SPECIAL | DECLARES},
    {"false", false_builtin, REGULAR},
    {"fg", fg_builtin, REGULAR},
    {"getopts", getopts_builtin, REGULAR},
    {"hash", hash_builtin, REGULAR},
    {"history", history_builtin, REGULAR},
    {"jobs", jobs_builtin, REGULAR},
    {"kill", kill_builtin, REGULAR},
    {"local", local_builtin, SPECIAL | DECLARES},
    {"printf", printf_main, REGULAR},
    {"pwd", pwd_builtin, REGULAR},
    {"read", read_builtin, REGULAR},
    {"readonly", readonly_builtin, SPECIAL | DECLARES},
    {"return", return_builtin, SPECIAL},
    {"set", set_builtin, SPECIAL},
    {"shift", shift_builtin, SPECIAL},
    {"test", test_main, REGULAR},
    {"times", times_builtin, SPECIAL},
    {"trap", trap_builtin, SPECIAL},
    {"true", true_builtin, REGULAR},
    {"type", type_builtin, REGULAR},
    {"ulimit", ulimit_builtin, REGULAR},
    {"umask", umask_builtin, REGULAR},
    {"unalias", unalias_builtin, REGULAR},
    {"unset", unset_builtin, SPECIAL},
    {"wait", wait_builtin, REGULAR},
};

const size_t builtin_count = COUNT(builtins);

static int compare(const void *name, const void *builtin) {
  return strcmp(name, ((const struct builtin *)builtin)->name);
}

const struct builtin *find_builtin(const char *name) {
  return bsearch(name, builtins, builtin_count, sizeof *builtins, compare);
}

struct arguments arguments_of(char **argv) {
  return (struct arguments){.command = argv[0], .rest = argv + 1, .cluster = ""};
}

int next_option(struct arguments *arguments, const char *letters) {
  if (!*arguments->cluster) {
    const char *word = *arguments->rest;
    if (!word || word[0] != '-' || !word[1])
      return 0;
    arguments->rest++;
    if (equal(word, "--"))
      return 0;
    arguments->cluster = word + 1;
  }
  char letter = *arguments->cluster++;
  const char *known = letter == ':' ? NULL : strchr(letters, letter);
  if (!known) {
    complain("%s: -%c: unknown option", arguments->command, letter);
    return BAD_OPTION;
  }
  if (known[1] == ':') {
    if (!*arguments->cluster && !*arguments->rest) {
      complain("%s: -%c needs a value", arguments->command, letter);
      return BAD_OPTION;
    }
    arguments->value = *arguments->cluster ? arguments->cluster : *arguments->rest++;
    arguments->cluster = "";
  }
  return letter;
}

char **operands_of(char **argv) {
  struct arguments arguments = arguments_of(argv);
  return next_option(&arguments, "") == BAD_OPTION ? NULL : arguments.rest;
}
