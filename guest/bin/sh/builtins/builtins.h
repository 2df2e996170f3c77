// The commands that run in the shell's own process.
#pragma once

#include "commands.h"
#include "run/run.h"

enum builtin_kind {
  REGULAR = 0,
  SPECIAL = 1,  // Its errors end a script, and assignments in front of it persist.
  DECLARES = 2, // Its NAME=value arguments are expanded as assignments.
};

typedef int builtin_function(int argc, char **argv);

struct builtin {
  const char *name;
  builtin_function *run;
  int kind;
};

// Sorted by name.
extern const struct builtin builtins[];
extern const size_t builtin_count;

const struct builtin *find_builtin(const char *name);

// The state of a scan through the options of a built-in.
struct arguments {
  const char *command;
  char **rest;
  const char *cluster;
  const char *value; // The argument of the last option that takes one.
};

enum { BAD_OPTION = '?' };

struct arguments arguments_of(char **argv);
// Returns the next option, 0 after the last, or BAD_OPTION after printing an error. In `letters`, a
// colon follows each option that takes a value.
int next_option(struct arguments *arguments, const char *letters);
// Returns the operands of a built-in that has no options, or NULL after printing an error.
char **operands_of(char **argv);

// Sets PWD at start-up.
void directory_init(void);

// control.c
builtin_function true_builtin, false_builtin, break_builtin, return_builtin, exit_builtin,
    eval_builtin, dot_builtin, exec_builtin, trap_builtin;
// variables.c
builtin_function export_builtin, readonly_builtin, local_builtin, unset_builtin, set_builtin,
    shift_builtin;
// names.c
builtin_function alias_builtin, unalias_builtin, command_builtin, type_builtin, hash_builtin;
// directory.c
builtin_function cd_builtin, pwd_builtin;
// jobs.c
builtin_function jobs_builtin, fg_builtin, bg_builtin, wait_builtin, kill_builtin;
// process.c
builtin_function umask_builtin, ulimit_builtin, times_builtin;
// read.c and getopts.c
builtin_function read_builtin, getopts_builtin;
// edit/history.c
builtin_function history_builtin;
