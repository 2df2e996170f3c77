// Running a tree: commands, redirections, processes, jobs and traps.
#pragma once

#include "parse/parse.h"
#include "state/state.h"

#include <termios.h>

// script.c. In all these functions, `is_last` says that the process will exit after the command. A
// program or a subshell can then run in this process, without a fork.

// Parses and runs one line after another, and returns the last status.
int run_source(struct source *source, bool is_last);
int run_string(const char *commands, bool is_last);
// Runs a file as the `.` built-in does. Returns -1, with errno set, if it cannot be opened.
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

extern struct table functions;           // Maps a name to its NODE_FUNCTION.
extern struct table remembered_programs; // Maps a name to the path where it was found.

// Joins the first directory of a list like PATH with `name`. Moves *list to the next directory, or
// to NULL after the last.
char *next_in_path(const char **list, const char *name);
// The first regular file of that name in `list` that allows `mode`, as in access(2), or NULL.
char *search_path(const char *list, const char *name, int mode);
// Returns the path of a command's program, or NULL. If `list` is NULL, it uses remembered_programs
// and PATH.
const char *find_program(const char *name, const char *list);
// Reports that a program was not found, and returns the exit status for that.
int report_missing(const char *name);
// Returns only on failure, with the status.
int exec_program(const char *path, char **argv);

// redirect.c

// Applies redirections until the scope closes. Returns false after printing an error if one fails.
bool redirect(const struct redirection *redirections);
// A copy of what stderr was before the latest call of `redirect`, or -1 if it was closed.
int former_stderr(void);
// Makes the redirections of the latest call of `redirect` permanent.
void redirections_keep(void);
// Makes all current redirections permanent, for a subshell.
void redirections_keep_all(void);
void redirections_undo_all(void);
// Moves a descriptor to 10 or above, where scripts cannot name it, and sets close-on-exec. Returns
// the new descriptor, or -1 if `fd` is -1.
int make_private(int fd);
// Creates a pipe, and applies make_private to both ends. Returns false after printing an error.
bool open_pipe(int ends[2]);
void move_descriptor(int from, int to);

// input.c

enum read_result { READ_DONE, READ_END, READ_INTERRUPTED };

enum read_result read_stdin_byte(char *byte);
// Adds a line with its delimiter, and takes no more from stdin than that.
enum read_result read_stdin_line(struct text *line, char delimiter);

// subshell.c

struct job;

// Forks a subshell, as a process of `job` unless that is NULL. Returns what fork does, and prints
// an error if that is -1.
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
  struct termios modes; // The terminal's modes when the job stopped.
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
// Records the new state of one child that has ended, stopped or continued. Returns false if there
// is none.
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
// Turns job control on or off, as `set -m` says.
void job_control_update(void);
// Gives the terminal back to the group that had it before the shell.
void job_control_end(void);
// Turns job control off in a subshell, and leaves the terminal to the parent.
void job_control_forget(void);
// Saves the terminal's modes before a job can change them, so that they can be restored.
void terminal_remember(void);
void terminal_give(struct job *job);
void terminal_take_back(struct job *job);

// traps.c

enum { TRAP_EXIT = 0 };

// Sets a signal's trap. An action of NULL restores the default, and "" ignores the signal.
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
// Marks a signal as arrived. This is the handler of every trapped signal.
void note_signal(int number);
bool catches_signals(void);
// Catches or ignores the signals that must not end or stop a shell that is interactive or has job
// control.
void signals_update(void);
// Undoes signals_update before an exec, so that the program inherits only what `trap` has set.
void signals_release(void);
void signals_enter_subshell(void);
