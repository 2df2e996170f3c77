// A simple command: its words are expanded, then come its redirections and assignments, and then a
// built-in, a function or a program runs.
#include "builtins/builtins.h"
#include "expand/expand.h"

#include <unistd.h>

struct command {
  char **argv;
  int argc;
  const struct builtin *builtin;
  const struct node *function;
  bool is_wrapped;  // Run through `command`: functions are skipped and no built-in is special.
  const char *path; // Where to look for a program, if not in PATH.
};

void function_unset(const char *name) {
  struct node *old = table_put(&functions, name, NULL);
  if (old)
    tree_release(old->tree);
}

void function_define(const struct node *definition) {
  const struct builtin *builtin = find_builtin(definition->name);
  if (builtin && builtin->kind & SPECIAL)
    fail("%s: a function cannot replace a special built-in", definition->name);
  definition->tree->references++;
  function_unset(definition->name);
  table_put(&functions, definition->name, (void *)definition);
}

static int call_function(const struct command *command, bool is_last) {
  tree_hold(command->function->tree); // The function may redefine itself while it runs.
  parameters_borrow(command->argv + 1, command->argc - 1);
  variables_open_frame(true);
  struct context outer = shell.context;
  shell.context.loops = 0;
  int status = execute(command->function->body, is_last);
  shell.context = outer;
  shell.flow = FLOW_NORMAL;
  return status;
}

static int run_program(const struct command *command, const char *text, bool is_last) {
  const char *path = find_program(command->argv[0], command->path);
  if (!path)
    return report_missing(command->argv[0]);
  if (is_last)
    return exec_program(path, command->argv);
  struct job *job = job_create(text, 1, false);
  pid_t pid = fork_subshell(job);
  if (pid == 0)
    _exit(exec_program(path, command->argv));
  if (pid < 0) {
    job_remove(job);
    abandon(STATUS_ERROR);
  }
  return job_wait(job);
}

static void call_builtin(void *argument) {
  const struct command *command = argument;
  int status = command->builtin->run(command->argc, command->argv);
  shell.status = flush_output(command->argv[0], status);
}

static int run_builtin(struct command *command) {
  if (!command->is_wrapped)
    call_builtin(command);
  else if (!attempt(call_builtin, command) && shell.was_interrupted)
    abandon(shell.status);
  return shell.status;
}

// Whether the command so far is one like `export`, whose NAME=value words are not split.
static bool declares(const struct strings *fields) {
  int first = 0;
  while (first < fields->count && equal(fields->items[first], "command"))
    first++;
  const struct builtin *builtin = first < fields->count ? find_builtin(fields->items[first]) : NULL;
  return builtin && builtin->kind & DECLARES;
}

static struct strings expand_words(const struct word *words) {
  struct strings fields = {0};
  for (; words; words = words->next) {
    if (is_assignment(words->parts) && declares(&fields))
      strings_add(&fields, expand_assignment(words->parts));
    else
      expand_fields(words->parts, &fields);
  }
  return fields;
}

// Takes `command [-p] [--]` off the front. Its other forms are left to the built-in.
static bool unwrap(struct command *command) {
  char **rest = command->argv + 1;
  bool uses_default_path = *rest && equal(*rest, "-p");
  rest += uses_default_path;
  if (*rest && equal(*rest, "--"))
    rest++;
  else if (*rest && **rest == '-')
    return false;
  if (!*rest)
    return false;
  command->argc -= rest - command->argv;
  command->argv = rest;
  command->is_wrapped = true;
  if (uses_default_path)
    command->path = DEFAULT_PATH;
  return true;
}

static struct command identify(const struct strings *fields) {
  struct command command = {.argv = fields->items, .argc = fields->count};
  if (command.argc == 0 || (command.function = table_get(&functions, command.argv[0])))
    return command;
  while (equal(command.argv[0], "command") && unwrap(&command))
    continue;
  command.builtin = find_builtin(command.argv[0]);
  return command;
}

// Performs a command's assignments. Unless `lasts` is set, they are undone when the scope closes.
// Returns them as NAME=value strings, for `set -x`.
static struct strings assign(const struct word *words, bool lasts, bool exports) {
  struct strings assignments = {0};
  if (words && !lasts)
    variables_open_frame(false);
  for (; words; words = words->next) {
    char *assignment = expand_assignment(words->parts);
    size_t length = name_length(assignment);
    const char *name = scratch_copy(assignment, length);
    if (!lasts)
      variable_save(name, false);
    variable_assign(name, assignment + length + 1);
    if (exports)
      variable_mark(name, EXPORTED);
    strings_add(&assignments, assignment);
  }
  return assignments;
}

static void trace(int fd, struct strings words, const struct strings *fields) {
  for (int i = 0; i < fields->count; i++)
    strings_add(&words, fields->items[i]);
  struct text line = {0};
  text_add(&line, expand_variable("PS4"));
  for (int i = 0; i < words.count; i++) {
    text_add(&line, i > 0 ? " " : "");
    text_add(&line, words.items[i]);
  }
  dprintf(fd, "%s\n", line.bytes);
}

int run_simple(const struct node *node, bool is_last) {
  shell.substitution_status = 0;
  struct strings fields = expand_words(node->words);
  struct command command = identify(&fields);
  bool is_special = command.builtin && command.builtin->kind & SPECIAL && !command.is_wrapped;
  bool is_exec = command.builtin && command.builtin->run == exec_builtin;

  if (node->redirections && !redirect(node->redirections)) {
    if (is_special)
      abandon(STATUS_ERROR);
    return STATUS_ERROR;
  }
  int trace_fd = node->redirections ? former_stderr() : STDERR_FILENO;
  bool lasts = is_special || command.argc == 0;
  struct strings assignments =
      assign(node->assignments, lasts, !lasts || (is_exec && command.argc > 1));
  if (options[OPTION_XTRACE])
    trace(trace_fd, assignments, &fields);
  if (is_exec && node->redirections)
    redirections_keep();

  if (command.argc == 0)
    return shell.substitution_status;
  if (command.function)
    return call_function(&command, is_last);
  return command.builtin ? run_builtin(&command) : run_program(&command, node->text, is_last);
}
