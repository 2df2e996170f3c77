// What a shell knows, and a subshell inherits: options, variables and parameters.
#pragma once

#include "base/base.h"

#include <sys/types.h>

// Set by break, continue and return. No command runs until a loop or a function has cleared it.
enum flow { FLOW_NORMAL, FLOW_BREAK, FLOW_CONTINUE, FLOW_RETURN };

// Describes what encloses the running command. Code that changes a field restores it afterwards.
struct context {
  const char *file; // The script that `.` is reading.
  int loops;        // How many loops are around it, within its function.
  bool is_tested;   // Its status is tested, as by `if` or `&&`, so `set -e` does not apply.
  bool in_trap;
  int status_before_trap;
};

extern struct shell {
  const char *name;   // $0
  int status;         // $?
  pid_t pid;          // $$
  pid_t last_started; // $!
  int line;           // $LINENO
  bool is_subshell;
  bool was_interrupted;    // Whether ^C has been typed since the last prompt.
  int substitution_status; // The status of this command's last command substitution.
  int getopts_offset;      // How far getopts is into a cluster of options.
  enum flow flow;
  int loops_to_leave;
  struct context context;
} shell;

// options.c

enum option {
  OPTION_ALLEXPORT,
  OPTION_NOTIFY,
  OPTION_NOCLOBBER,
  OPTION_ERREXIT,
  OPTION_NOGLOB,
  OPTION_HASHALL,
  OPTION_INTERACTIVE,
  OPTION_MONITOR,
  OPTION_NOEXEC,
  OPTION_STDIN,
  OPTION_NOUNSET,
  OPTION_VERBOSE,
  OPTION_XTRACE,
  OPTION_COMMAND,
  OPTION_LOGIN,
  OPTION_EMACS,
  OPTION_IGNOREEOF,
  OPTION_PIPEFAIL,
  OPTION_COUNT,
};

extern bool options[OPTION_COUNT];

// Applies the options that `words` starts with, and returns the remaining words. At start-up, each
// option that is given is marked in `named`. The `set` built-in passes NULL for that.
char **parse_options(char **words, bool *named);
// Whether the shell takes commands from a user, which its subshells do not.
bool is_interactive(void);
// $-
char *option_letters(void);

// variables.c

#define DEFAULT_IFS " \t\n"
#define DEFAULT_PATH "/bin:/usr/bin"

enum attribute { EXPORTED = 1, READ_ONLY = 2 };

void variables_import(char **environment);
char **variables_export(void);
// NULL if it is not set. The value lasts until the variable changes.
const char *variable_get(const char *name);
const char *variable_or(const char *name, const char *fallback);
// variable_set and variable_unset print an error and return false if the variable is read-only.
bool variable_set(const char *name, const char *value);
bool variable_unset(const char *name);
// Like variable_set, but aborts the command if the variable is read-only.
void variable_assign(const char *name, const char *value);
void variable_mark(const char *name, enum attribute attribute);
// Prints the variables that have `attribute`, or with 0 all that are set, as commands.
void variables_print(const char *prefix, int attribute);

// Opens a frame of saved variables, for a function's locals or for one command's assignments. The
// frame closes with the current scope.
void variables_open_frame(bool is_function);
// Saves a variable in the innermost frame of the given kind, which restores it on closing. Returns
// false if there is no such frame.
bool variable_save(const char *name, bool in_function);

// parameters.c: $1, $2 and so on.

extern struct parameters {
  char **values; // Ends with NULL.
  int count;
  void *memory; // To be freed when they are replaced.
} parameters;

void parameters_set(char **values);
// Uses `values` as the parameters until the scope closes, without copying them.
void parameters_borrow(char **values, int count);
