// The built-ins that change variables, parameters and options.
#include "builtins/builtins.h"

// Reads all the options, and returns the last one or 0. A bad option aborts the command.
static int last_option(struct arguments *arguments, const char *letters) {
  int last = 0;
  for (int option; (option = next_option(arguments, letters)); last = option) {
    if (option == BAD_OPTION)
      abandon(STATUS_ERROR);
  }
  return last;
}

static void check_name(const char *command, const char *name) {
  if (!is_name(name))
    fail("%s: %s: invalid variable name", command, name);
}

// Cuts NAME=value in two, and returns the value or NULL.
static const char *split_declaration(const char *command, char *word) {
  char *value = strchr(word, '=');
  if (value)
    *value++ = '\0';
  check_name(command, word);
  return value;
}

static int mark_variables(char **argv, enum attribute attribute) {
  struct arguments arguments = arguments_of(argv);
  last_option(&arguments, "p");
  if (!*arguments.rest)
    variables_print(scratch_format("%s ", argv[0]), attribute);
  for (char **word = arguments.rest; *word; word++) {
    const char *value = split_declaration(argv[0], *word);
    if (value)
      variable_assign(*word, value);
    variable_mark(*word, attribute);
  }
  return 0;
}

int export_builtin(UNUSED int argc, char **argv) {
  return mark_variables(argv, EXPORTED);
}

int readonly_builtin(UNUSED int argc, char **argv) {
  return mark_variables(argv, READ_ONLY);
}

int local_builtin(UNUSED int argc, char **argv) {
  for (char **word = argv + 1; *word; word++) {
    const char *value = split_declaration(argv[0], *word);
    if (!variable_save(*word, true))
      fail("local: not in a function");
    if (value)
      variable_assign(*word, value);
  }
  return 0;
}

int unset_builtin(UNUSED int argc, char **argv) {
  struct arguments arguments = arguments_of(argv);
  bool of_functions = last_option(&arguments, "fv") == 'f';
  for (char **name = arguments.rest; *name; name++) {
    if (of_functions) {
      function_unset(*name);
      continue;
    }
    check_name(argv[0], *name);
    if (!variable_unset(*name))
      abandon(STATUS_ERROR);
  }
  return 0;
}

int set_builtin(int argc, char **argv) {
  if (argc == 1)
    variables_print("", 0);
  char **rest = parse_options(argv + 1, NULL);
  if (equal(rest[-1], "-"))
    options[OPTION_VERBOSE] = options[OPTION_XTRACE] = false;
  if (*rest || equal(rest[-1], "--"))
    parameters_set(rest);
  if (options[OPTION_MONITOR] != has_job_control())
    job_control_update();
  return 0;
}

int shift_builtin(int argc, char **argv) {
  int count = argc > 1 ? parse_count(argv[1]) : 1;
  if (count < 0)
    fail("shift: %s: expected a number", argv[1]);
  if (count > parameters.count)
    fail("shift: the count is above the number of parameters, which is %d", parameters.count);
  parameters.values += count;
  parameters.count -= count;
  return 0;
}
