// Running a tree: commands, redirections, processes, jobs and traps.
#pragma once

#include "parse/parse.h"
#include "state/state.h"

#include <termios.h>

// script.c. Wherever it appears, `is_last` says that the process will exit afterwards, so that a
// program or a subshell can take it over instead of forking.

// Parses and runs one line after another, and returns the last status.
int run_source(struct source *source, bool is_last);
int run_string(const char *commands, bool is_last);
// As `.` does. Returns -1, with errno set, if it cannot be opened.
int run_file(const char *path);
// Takes commands from the user until the input ends.
void interact(void);
// Returns true, with a warning, the first time that a user would leave stopped jobs behind.
bool refuses_to_exit(void);
_Noreturn void exit_shell(int status);

// execute.c

// Sets shell.status, and returns it.
int execute(const struct node *node, bool is_last);

// simple.c

int run_simple(const struct node *node, bool is_last);
void function_define(const struct node *definition);
void function_unset(const char *name);

// search.c

extern struct table functions;           // Their NODE_FUNCTION.
extern struct table remembered_programs; // Their paths.

// The first of a list like PATH, joined with `name`. Moves *list on, to NULL after the last.
char *next_in_path(const char **list, const char *name);
// The first regular file of that name in `list` that allows `mode`, as in access(2), or NULL.
char *search_path(const char *list, const char *name, int mode);
// Where a command's program is, or NULL. A `list` of NULL means PATH, and the table.
const char *find_program(const char *name, const char *list);
// Complains of a program that was not found, and returns the status for that.
int report_missing(const char *name);
// Returns only on failure, with the status.
int exec_program(const char *path, char **argv);

// redirect.c

// Applies them until the scope closes. Returns false after a complaint if one fails.
bool redirect(const struct redirection *redirections);
// A copy of what stderr was before the latest call of `redirect`, or -1 if it was closed.
int former_stderr(void);
// Makes those of the latest call permanent.
void redirections_keep(void);
// Makes all permanent, for a subshell.
void redirections_keep_all(void);
void redirections_undo_all(void);
// Moves a descriptor out of the way of scripts, and hides it from programs. Passes -1 through.
int make_private(int fd);
// A pipe with private ends. Returns false after a complaint.
bool open_pipe(int ends[2]);
void move_descriptor(int from, int to);

// input.c

enum read_result { READ_DONE, READ_END, READ_INTERRUPTED };

enum read_result read_stdin_byte(char *byte);
// Adds a line with its delimiter, and takes no more from stdin than that.
enum read_result read_stdin_line(struct text *line, char delimiter);

// subshell.c

struct job;

// Forks a subshell, as a process of `job` unless that is NULL. Returns -1 after a complaint.
pid_t fork_subshell(struct job *job);
int run_subshell(const struct node *node, bool is_last);
int run_pipeline(const struct node *node);
int run_background(const struct node *node);
// Command substitution.
char *capture_output(const struct node *commands);

// jobs.c

enum job_state { JOB_RUNNING, JOB_STOPPED, JOB_DONE };

struct process {
  pid_t pid;
  enum job_state state;
  int wait_status;
};

struct job {
  struct job *next;
  char *text;
  int number;
  pid_t group; // 0 without job control.
  bool in_background;
  bool is_inherited; // A subshell can list its parent's jobs, but not wait for them.
  bool has_news;
  bool uses_pipefail;
  bool has_modes;
  struct termios modes; // The terminal's, when it stopped.
  int count;
  struct process processes[];
};

// The current job is the first, and the previous job the second.
extern struct job *jobs;

struct job *job_create(const char *text, int processes, bool in_background);
void job_remove(struct job *job);
void job_make_current(struct job *job);
enum job_state job_state(const struct job *job);
int job_status(const struct job *job);
int process_status(int wait_status);
// Takes note of one child that has changed. Returns false if there is none.
bool reap_child(bool blocks);
void reap_children(void);
// Waits until a job in the foreground ends or stops, and returns its status.
int job_wait(struct job *job);
void job_continue(struct job *job, bool in_background);
void job_print(FILE *stream, struct job *job, bool with_pid);
// Tells the user of the jobs that have stopped or ended.
void jobs_report(void);

// terminal.c: job control.

bool has_job_control(void);
// Turns it on or off, as `set -m` says.
void job_control_update(void);
// Gives the terminal back to the group that had it before the shell.
void job_control_end(void);
// Leaves it to the parent, in a subshell.
void job_control_forget(void);
// Notes the modes to go back to, before a job can change them.
void terminal_remember(void);
void terminal_give(struct job *job);
void terminal_take_back(struct job *job);

// traps.c

enum { TRAP_EXIT = 0 };

// NULL is the default, and "" ignores the signal.
void trap_set(int number, const char *action);
const char *trap_get(int number);
// Whether any trap has commands, which an exec would lose.
bool has_traps(void);
// Runs the traps of the signals that have arrived, and acts on ^C.
void run_traps(void);
void run_exit_trap(void);
// A caught signal that has arrived and has not been acted on, or 0.
int pending_signal(void);
bool is_pending(int number);
// Has a caught signal count as arrived.
void note_signal(int number);
bool catches_signals(void);
// Sets the signals that an interactive shell, or one with job control, keeps from itself.
void signals_update(void);
// Sets them as a program should find them.
void signals_release(void);
void signals_enter_subshell(void);
