// There is one table of variables. `local` and `NAME=value command` change it in place, and keep
// what they replaced in a frame.
#include "run/run.h"

struct variable {
  char *value; // NULL if it only has attributes.
  int attributes;
};

struct saved {
  struct saved *next;
  struct variable variable;
  char name[];
};

struct frame {
  struct frame *outer;
  struct saved *saved;
  bool is_function;
};

static struct table variables;
static struct frame *frames;

static struct variable *find_or_add(const char *name) {
  struct variable *variable = table_get(&variables, name);
  if (!variable) {
    variable = allocate(sizeof *variable);
    table_put(&variables, name, variable);
  }
  return variable;
}

// Takes over the memory of the new value.
static void replace(const char *name, struct variable *variable, struct variable new) {
  free(variable->value);
  *variable = new;
  if (!new.value && !new.attributes)
    free(table_put(&variables, name, NULL));
  if (equal(name, "PATH"))
    table_clear(&remembered_programs);
  else if (equal(name, "OPTIND"))
    shell.getopts_offset = 0;
}

const char *variable_get(const char *name) {
  struct variable *variable = table_get(&variables, name);
  if (variable)
    return variable->value;
  return equal(name, "LINENO") ? format_integer(shell.line) : NULL;
}

const char *variable_or(const char *name, const char *fallback) {
  const char *value = variable_get(name);
  return value ? value : fallback;
}

static bool is_writable(const char *name, const struct variable *variable) {
  if (variable->attributes & READ_ONLY)
    complain("%s: is read-only", name);
  return !(variable->attributes & READ_ONLY);
}

bool variable_set(const char *name, const char *value) {
  struct variable *variable = find_or_add(name);
  if (!is_writable(name, variable))
    return false;
  int attributes = variable->attributes | (options[OPTION_ALLEXPORT] ? EXPORTED : 0);
  replace(name, variable, (struct variable){duplicate(value), attributes});
  return true;
}

void variable_assign(const char *name, const char *value) {
  if (!variable_set(name, value))
    abandon(STATUS_ERROR);
}

bool variable_unset(const char *name) {
  struct variable *variable = find_or_add(name);
  if (!is_writable(name, variable))
    return false;
  replace(name, variable, (struct variable){0});
  return true;
}

void variable_mark(const char *name, enum attribute attribute) {
  find_or_add(name)->attributes |= attribute;
}

void variables_import(char **environment) {
  for (; *environment; environment++) {
    size_t length = name_length(*environment);
    if (length == 0 || (*environment)[length] != '=')
      continue;
    struct scope scope = scope_open();
    char *name = scratch_copy(*environment, length);
    variable_assign(name, *environment + length + 1);
    variable_mark(name, EXPORTED);
    scope_close(scope);
  }
}

char **variables_export(void) {
  struct strings names = table_names(&variables);
  char **environment = scratch((names.count + 1) * sizeof *environment), **next = environment;
  for (int i = 0; i < names.count; i++) {
    struct variable *variable = table_get(&variables, names.items[i]);
    if (variable->value && variable->attributes & EXPORTED)
      *next++ = scratch_format("%s=%s", names.items[i], variable->value);
  }
  return environment;
}

void variables_print(const char *prefix, int attribute) {
  struct strings names = table_names(&variables);
  for (int i = 0; i < names.count; i++) {
    struct variable *variable = table_get(&variables, names.items[i]);
    if (attribute && !(variable->attributes & attribute))
      continue;
    if (variable->value)
      printf("%s%s=%s\n", prefix, names.items[i], quote(variable->value));
    else if (attribute)
      printf("%s%s\n", prefix, names.items[i]);
  }
}

static void close_frame(void *argument) {
  struct frame *frame = argument;
  frames = frame->outer;
  while (frame->saved) {
    struct saved *saved = frame->saved;
    frame->saved = saved->next;
    replace(saved->name, find_or_add(saved->name), saved->variable);
    free(saved);
  }
}

void variables_open_frame(bool is_function) {
  struct frame *frame = scratch(sizeof *frame);
  *frame = (struct frame){.outer = frames, .is_function = is_function};
  defer(close_frame, frame);
  frames = frame;
}

bool variable_save(const char *name, bool in_function) {
  struct frame *frame = frames;
  while (frame && frame->is_function != in_function)
    frame = frame->outer;
  if (!frame)
    return false;
  for (struct saved *saved = frame->saved; saved; saved = saved->next) {
    if (equal(saved->name, name))
      return true;
  }
  struct saved *saved = allocate(sizeof *saved + strlen(name) + 1);
  strcpy(saved->name, name);
  struct variable *variable = table_get(&variables, name);
  if (variable)
    saved->variable = (struct variable){duplicate(variable->value), variable->attributes};
  saved->next = frame->saved;
  frame->saved = saved;
  return true;
}
