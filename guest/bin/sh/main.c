// The shell. A command passes through these folders in turn:
//
//   edit/      lets the user type a line
//   parse/     makes a tree of it
//   run/       walks the tree, and forks, redirects and waits
//   expand/    turns each word into arguments, just before its command runs
//   builtins/  holds the commands that are no programs
//
// state/ has the variables and options, and base/ the memory, strings and errors.
#include "builtins/builtins.h"
#include "expand/expand.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

struct shell shell;

static void set_default(const char *name, const char *value) {
  if (!variable_get(name))
    variable_set(name, value);
}

static void set_up_variables(void) {
  variables_import(environ);
  variable_set("IFS", DEFAULT_IFS);
  variable_set("OPTIND", "1");
  variable_set("PPID", format_integer(getppid()));
  set_default("PATH", DEFAULT_PATH);
  set_default("PS1", geteuid() == 0 ? "# " : "$ ");
  set_default("PS2", "> ");
  set_default("PS4", "+ ");
  directory_init();
}

// Returns the command string or the script's path, or NULL to read stdin.
static const char *parse_arguments(char **words) {
  bool named[OPTION_COUNT] = {false};
  words = parse_options(words, named);
  if (options[OPTION_COMMAND] && !*words)
    fail("-c needs a command");
  options[OPTION_STDIN] = !options[OPTION_COMMAND] && (options[OPTION_STDIN] || !*words);
  const char *operand = options[OPTION_STDIN] ? NULL : *words++;
  if (options[OPTION_COMMAND] && *words)
    shell.name = *words++;
  parameters_set(words);

  if (!named[OPTION_INTERACTIVE])
    options[OPTION_INTERACTIVE] = !operand && isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
  if (!named[OPTION_MONITOR])
    options[OPTION_MONITOR] = options[OPTION_INTERACTIVE];
  if (!named[OPTION_EMACS])
    options[OPTION_EMACS] = options[OPTION_INTERACTIVE];
  return operand;
}

static void read_profiles(UNUSED void *argument) {
  if (options[OPTION_LOGIN]) {
    run_file("/etc/profile");
    run_file(scratch_format("%s/.profile", variable_or("HOME", "")));
  }
  if (options[OPTION_INTERACTIVE] && getuid() == geteuid() && getgid() == getegid())
    run_file(expand_variable("ENV"));
}

static int run_script(const char *path) {
  struct source *source = source_from_file(path);
  if (!source) {
    int status = errno == ENOENT ? STATUS_NOT_FOUND : STATUS_NOT_EXECUTABLE;
    complain("%s: %s", path, strerror(errno));
    return status;
  }
  shell.name = path;
  return run_source(source, false);
}

int main(int argc, char **argv) {
  shell.name = argc > 0 ? argv[0] : "sh";
  shell.pid = getpid();
  options[OPTION_LOGIN] = *shell.name == '-';
  signal(SIGCHLD, SIG_DFL); // With SIGCHLD ignored, children would leave no status to wait for.
  set_up_variables();
  const char *operand = parse_arguments(argv + (argc > 0));
  job_control_update();
  if (options[OPTION_LOGIN] || options[OPTION_INTERACTIVE])
    attempt(read_profiles, NULL);

  if (options[OPTION_COMMAND])
    shell.status = run_string(operand, true);
  else if (operand)
    shell.status = run_script(operand);
  else if (options[OPTION_INTERACTIVE])
    interact();
  else
    shell.status = run_source(source_from_stdin(), false);
  exit_shell(shell.status);
}
