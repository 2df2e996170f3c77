// Everything that forks: subshells, pipelines, background commands and command substitution.
#include "run/run.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { NO_FD = -1, BLOCK_BYTES = 1024 };

// Adds a process to a job and, with job control, to the job's process group. Parent and child both
// do this, because either may run first.
static void join_job(struct job *job, pid_t pid) {
  job->processes[job->count++].pid = pid;
  if (!has_job_control())
    return;
  if (!job->group)
    job->group = pid;
  setpgid(pid, job->group);
  if (!job->in_background && job->count == 1)
    terminal_give(job);
}

static void become_subshell(struct job *job) {
  bool had_job_control = has_job_control();
  if (job)
    join_job(job, getpid());
  shell.is_subshell = true;
  shell.context.in_trap = false;
  options[OPTION_MONITOR] = false;
  job_control_forget();
  forget_attempts();
  redirections_keep_all();
  signals_enter_subshell();
  for (struct job *other = jobs; other; other = other->next)
    other->is_inherited = true;

  if (!job && had_job_control) {
    // This subshell stays in the shell's process group. If ^Z stopped it, nobody could resume it.
    trap_set(SIGTSTP, "");
  } else if (job && job->in_background && !had_job_control) {
    // Without job control, a background job stays in the foreground process group. It must not take
    // signals or input from the keyboard.
    trap_set(SIGINT, "");
    trap_set(SIGQUIT, "");
    if (job->count == 1)
      move_descriptor(open("/dev/null", O_RDONLY), STDIN_FILENO);
  }
  if (job)
    job_remove(job);
}

pid_t fork_subshell(struct job *job) {
  // Block signals across the fork, so that the child gets none before it resets the shell's
  // handlers.
  sigset_t all, usual;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, &usual);
  pid_t pid = fork();
  if (pid < 0)
    complain("cannot fork: %s", strerror(errno));
  else if (pid == 0)
    become_subshell(job);
  else if (job)
    join_job(job, pid);
  sigprocmask(SIG_SETMASK, &usual, NULL);
  return pid;
}

// Starts a process for `first`, and with `is_piped` for each command after it.
static struct job *start_job(const char *text, const struct node *first, bool is_piped,
                             bool in_background) {
  int count = 1;
  for (const struct node *node = first; is_piped && node->next; node = node->next)
    count++;
  struct job *job = job_create(text, count, in_background);

  int input = NO_FD;
  for (const struct node *node = first; job->count < count; node = node->next) {
    int ends[2] = {NO_FD, NO_FD};
    if (job->count + 1 < count && !open_pipe(ends))
      break;
    pid_t pid = fork_subshell(job);
    if (pid == 0) {
      if (input != NO_FD)
        move_descriptor(input, STDIN_FILENO);
      if (ends[1] != NO_FD) {
        close(ends[0]);
        move_descriptor(ends[1], STDOUT_FILENO);
      }
      exit_shell(execute(node, true));
    }
    if (input != NO_FD)
      close(input);
    if (ends[1] != NO_FD)
      close(ends[1]);
    input = ends[0];
    if (pid < 0)
      break;
  }
  if (job->count == count)
    return job;

  if (input != NO_FD)
    close(input);
  if (job->count > 0 && !in_background)
    job_wait(job);
  else
    job_remove(job);
  abandon(STATUS_ERROR);
}

int run_subshell(const struct node *node, bool is_last) {
  // A last command needs no fork, unless there are jobs: `wait` in a real subshell cannot wait for
  // them, but in this process it could.
  if (is_last && !jobs)
    exit_shell(execute(node->body, true));
  return job_wait(start_job(node->text, node->body, false, false));
}

int run_pipeline(const struct node *node) {
  return job_wait(start_job(node->text, node->body, true, false));
}

int run_background(const struct node *node) {
  bool is_piped = node->body->kind == NODE_PIPELINE;
  reap_children();
  struct job *job = start_job(node->text, is_piped ? node->body->body : node->body, is_piped, true);
  shell.last_started = job->processes[job->count - 1].pid;
  job_make_current(job);
  if (is_interactive())
    fprintf(stderr, "[%d] %d\n", job->number, (int)shell.last_started);
  return 0;
}

static void close_descriptor(void *fd) {
  if (*(int *)fd != NO_FD)
    close(*(int *)fd);
  *(int *)fd = NO_FD;
}

// Reads a command's output to its end. Drops NUL bytes, which a string cannot hold, and trailing
// newlines.
static char *read_output(int fd) {
  struct text output = {0};
  char block[BLOCK_BYTES];
  for (ssize_t count;
       (count = read(fd, block, sizeof block)) > 0 || (count < 0 && errno == EINTR);) {
    size_t kept = 0;
    for (ssize_t i = 0; i < count; i++) {
      if (block[i] != '\0')
        block[kept++] = block[i];
    }
    text_add_bytes(&output, block, kept);
  }
  while (output.length > 0 && output.bytes[output.length - 1] == '\n')
    output.length--;
  return text_string(&output);
}

char *capture_output(const struct node *commands) {
  shell.substitution_status = 0;
  if (!commands)
    return "";
  int *ends = scratch(2 * sizeof *ends);
  if (!open_pipe(ends))
    abandon(STATUS_ERROR);
  defer(close_descriptor, &ends[0]);
  pid_t pid = fork_subshell(NULL);
  if (pid == 0) {
    close(ends[0]);
    move_descriptor(ends[1], STDOUT_FILENO);
    shell.context.is_tested = false;
    exit_shell(execute(commands, true));
  }
  close(ends[1]);
  if (pid < 0)
    abandon(STATUS_ERROR);

  char *output = read_output(ends[0]);
  close_descriptor(&ends[0]);
  int wait_status = 0;
  while (waitpid(pid, &wait_status, 0) < 0 && errno == EINTR)
    continue;
  shell.substitution_status = process_status(wait_status);
  // After ^C, abort the outer command, so that it does not run with incomplete output as its words.
  if (is_pending(SIGINT) && !trap_get(SIGINT))
    run_traps();
  return output;
}
