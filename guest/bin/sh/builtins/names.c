// The built-ins that say, or change, what the name of a command means.
#include "builtins/builtins.h"

#include <sys/stat.h>
#include <unistd.h>

static bool print_alias(const char *prefix, const char *name) {
  const char *value = table_get(&aliases, name);
  if (value)
    printf("%s%s=%s\n", prefix, name, quote(value));
  return value;
}

int alias_builtin(UNUSED int argc, char **argv) {
  char **operands = operands_of(argv);
  if (!operands)
    return STATUS_ERROR;
  struct strings names = *operands ? (struct strings){0} : table_names(&aliases);
  for (int i = 0; i < names.count; i++)
    print_alias("", names.items[i]);
  int status = 0;
  for (; *operands; operands++) {
    char *name = *operands, *value = strchr(name, '=');
    if (value && value > name) {
      *value++ = '\0';
      free(table_put(&aliases, name, duplicate(value)));
    } else if (!print_alias("", name)) {
      complain("alias: %s: not found", name);
      status = 1;
    }
  }
  return status;
}

int unalias_builtin(UNUSED int argc, char **argv) {
  struct arguments arguments = arguments_of(argv);
  for (int option; (option = next_option(&arguments, "a"));) {
    if (option == BAD_OPTION)
      return STATUS_ERROR;
    table_clear(&aliases);
  }
  int status = 0;
  for (char **name = arguments.rest; *name; name++) {
    char *value = table_put(&aliases, *name, NULL);
    if (!value) {
      complain("unalias: %s: not found", *name);
      status = 1;
    }
    free(value);
  }
  return status;
}

// Describes a name that is a keyword, a function or a built-in. Returns NULL for any other name.
static const char *inner_meaning(const char *name) {
  if (is_reserved(name))
    return "a shell keyword";
  if (table_get(&functions, name))
    return "a shell function";
  const struct builtin *builtin = find_builtin(name);
  if (!builtin)
    return NULL;
  return builtin->kind & SPECIAL ? "a special shell builtin" : "a shell builtin";
}

static bool is_program(const char *path) {
  struct stat file;
  return stat(path, &file) == 0 && S_ISREG(file.st_mode) && access(path, X_OK) == 0;
}

static int describe(const char *name, const char *list, bool in_words) {
  const char *alias = is_reserved(name) ? NULL : table_get(&aliases, name);
  if (alias) {
    if (in_words)
      printf("%s is an alias for %s\n", name, alias);
    else
      print_alias("alias ", name);
    return 0;
  }
  const char *meaning = inner_meaning(name), *path = meaning ? NULL : find_program(name, list);
  if (!meaning && !(path && is_program(path))) {
    if (in_words)
      printf("%s: not found\n", name);
    return STATUS_NOT_FOUND;
  }
  if (in_words)
    printf("%s is %s\n", name, meaning ? meaning : path);
  else
    puts(meaning ? name : path);
  return 0;
}

static int describe_all(char **names, const char *list, bool in_words) {
  int status = 0;
  for (; *names; names++)
    status |= describe(*names, list, in_words);
  return status;
}

// Handles `command -v` and `command -V`. run_simple handles the form that runs a command.
int command_builtin(UNUSED int argc, char **argv) {
  struct arguments arguments = arguments_of(argv);
  const char *list = NULL;
  bool in_words = false;
  for (int option; (option = next_option(&arguments, "pvV"));) {
    if (option == BAD_OPTION)
      return STATUS_ERROR;
    if (option == 'p')
      list = DEFAULT_PATH;
    else
      in_words = option == 'V';
  }
  return describe_all(arguments.rest, list, in_words);
}

int type_builtin(UNUSED int argc, char **argv) {
  char **operands = operands_of(argv);
  return operands ? describe_all(operands, NULL, true) : STATUS_ERROR;
}

int hash_builtin(int argc, char **argv) {
  struct arguments arguments = arguments_of(argv);
  for (int option; (option = next_option(&arguments, "r"));) {
    if (option == BAD_OPTION)
      return STATUS_ERROR;
    table_clear(&remembered_programs);
  }
  struct strings names = argc == 1 ? table_names(&remembered_programs) : (struct strings){0};
  for (int i = 0; i < names.count; i++)
    puts(table_get(&remembered_programs, names.items[i]));
  int status = 0;
  for (char **name = arguments.rest; *name; name++) {
    if (!inner_meaning(*name) && !find_program(*name, NULL)) {
      complain("hash: %s: not found", *name);
      status = 1;
    }
  }
  return status;
}
