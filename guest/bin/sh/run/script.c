// The loops that read and run commands, and the way out of the shell.
#include "edit/edit.h"
#include "run/run.h"

#include <unistd.h>

// `set -o ignoreeof` ignores at most this many ends of input, so that the shell still exits when
// its terminal has hung up.
enum { MAX_IGNORED_ENDS = 10 };

// How many commands the user has given, and after which of them we warned of stopped jobs.
static int commands_typed, warned_at = -2;

static bool has_more(const struct source *source) {
  return !source->at_end || source->position < source->buffer.length;
}

int run_source(struct source *source, bool is_last) {
  int status = 0;
  descend();
  while (has_more(source) && shell.flow == FLOW_NORMAL) {
    struct scope scope = scope_open();
    struct node *node = parse_line(source);
    if (node)
      status = execute(node, is_last && source_is_spent(source));
    scope_close(scope);
  }
  ascend();
  return status;
}

int run_string(const char *commands, bool is_last) {
  struct scope scope = scope_open();
  int line = shell.line;
  // Copy the commands, because a trap may replace its own action while it runs.
  const char *copy = scratch_copy(commands, strlen(commands));
  int status = run_source(source_from_string(copy, line > 0 ? line : 1), is_last);
  shell.line = line;
  scope_close(scope);
  return status;
}

int run_file(const char *path) {
  struct source *source = source_from_file(path);
  if (!source)
    return -1;
  struct context outer = shell.context;
  shell.context.file = path;
  int status = run_source(source, false);
  shell.context = outer;
  if (shell.flow == FLOW_RETURN)
    shell.flow = FLOW_NORMAL;
  return status;
}

bool refuses_to_exit(void) {
  if (!is_interactive() || commands_typed - warned_at <= 1)
    return false;
  reap_children();
  for (struct job *job = jobs; job; job = job->next) {
    if (job_state(job) == JOB_STOPPED) {
      fputs("There are stopped jobs.\n", stderr);
      warned_at = commands_typed;
      return true;
    }
  }
  return false;
}

static void run_typed_line(void *source) {
  run_traps();
  jobs_report();
  struct node *node = parse_line(source);
  if (node) {
    commands_typed++;
    execute(node, false);
  }
}

void interact(void) {
  struct source *source = source_from_stdin();
  history_load();
  for (int ignored_ends = 0;;) {
    shell.flow = FLOW_NORMAL;
    shell.was_interrupted = false;
    bool completed = attempt(run_typed_line, source);
    if (!completed)
      source_discard(source, true);
    if (shell.was_interrupted)
      fputc('\n', stderr);
    if (has_more(source)) {
      ignored_ends = 0;
      continue;
    }

    source->at_end = false;
    if (!isatty(STDIN_FILENO) || ++ignored_ends > MAX_IGNORED_ENDS)
      return;
    if (completed && options[OPTION_IGNOREEOF])
      fputs("Use \"exit\" to leave the shell.\n", stderr);
    else if (completed && !refuses_to_exit())
      return;
  }
}

void exit_shell(int status) {
  forget_attempts();
  redirections_undo_all();
  shell.status = status;
  run_exit_trap();
  job_control_end();
  fflush(stdout);
  _exit(status);
}
