// A job is the processes of one pipeline. This file keeps the list of jobs, and waits for them.
#include "run/run.h"

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>

// At most this many finished jobs are kept, so that a script that never waits cannot fill memory.
enum { MAX_FINISHED_JOBS = 256 };

struct job *jobs;

static void unlink_job(struct job *job) {
  struct job **link = &jobs;
  while (*link != job)
    link = &(*link)->next;
  *link = job->next;
}

void job_remove(struct job *job) {
  unlink_job(job);
  free(job->text);
  free(job);
}

// Inserts a job as near the front of the list as it may go. Stopped jobs stay ahead of the others.
static void link_job(struct job *job) {
  struct job **link = &jobs;
  while (job_state(job) != JOB_STOPPED && *link && job_state(*link) == JOB_STOPPED)
    link = &(*link)->next;
  job->next = *link;
  *link = job;
}

void job_make_current(struct job *job) {
  unlink_job(job);
  link_job(job);
}

struct job *job_create(const char *text, int processes, bool in_background) {
  int highest = 0, finished = 0;
  for (struct job *job = jobs, *next; job; job = next) {
    next = job->next;
    if (job->is_inherited || (job_state(job) == JOB_DONE && ++finished > MAX_FINISHED_JOBS))
      job_remove(job);
    else if (job->number > highest)
      highest = job->number;
  }
  struct job *job = allocate(sizeof *job + processes * sizeof *job->processes);
  job->text = duplicate(text);
  job->number = highest + 1;
  job->in_background = in_background;
  job->uses_pipefail = options[OPTION_PIPEFAIL];
  link_job(job);
  terminal_remember();
  return job;
}

enum job_state job_state(const struct job *job) {
  enum job_state state = JOB_DONE;
  for (int i = 0; i < job->count; i++) {
    if (job->processes[i].state < state)
      state = job->processes[i].state;
  }
  return state;
}

// Returns the wait status of a job that has stopped or ended. It is that of the last process in
// that state, or with pipefail the last one whose status is not 0.
static int deciding_status(const struct job *job) {
  enum job_state state = job_state(job);
  for (int i = job->count - 1; i >= 0; i--) {
    const struct process *process = &job->processes[i];
    if (process->state == state && (process->wait_status != 0 || !job->uses_pipefail))
      return process->wait_status;
  }
  return 0;
}

int process_status(int wait_status) {
  if (WIFEXITED(wait_status))
    return WEXITSTATUS(wait_status);
  return STATUS_SIGNALED +
         (WIFSTOPPED(wait_status) ? WSTOPSIG(wait_status) : WTERMSIG(wait_status));
}

int job_status(const struct job *job) {
  return process_status(deciding_status(job));
}

static void note_change(struct job *job, struct process *process, int wait_status) {
  process->wait_status = wait_status;
  process->state = WIFCONTINUED(wait_status) ? JOB_RUNNING
                   : WIFSTOPPED(wait_status) ? JOB_STOPPED
                                             : JOB_DONE;
  job->has_news = job_state(job) != JOB_RUNNING;
  if (job_state(job) == JOB_STOPPED)
    job_make_current(job);
}

bool reap_child(bool blocks) {
  int wait_status,
      flags = (blocks ? 0 : WNOHANG) | (has_job_control() ? WUNTRACED | WCONTINUED : 0);
  pid_t pid;
  while ((pid = waitpid(-1, &wait_status, flags)) < 0 && errno == EINTR)
    continue;
  if (pid <= 0)
    return false;
  for (struct job *job = jobs; job; job = job->next) {
    for (int i = 0; i < job->count; i++) {
      if (job->processes[i].pid == pid && job->processes[i].state != JOB_DONE) {
        note_change(job, &job->processes[i], wait_status);
        return true;
      }
    }
  }
  return true; // The child is in no job: it wrote a here-document, or the shell inherited it.
}

void reap_children(void) {
  while (reap_child(false))
    continue;
}

static const char *describe(const struct job *job) {
  if (job_state(job) == JOB_RUNNING)
    return "Running";
  int status = deciding_status(job);
  if (WIFSTOPPED(status)) {
    int cause = WSTOPSIG(status);
    return cause == SIGTTIN   ? "Stopped (SIGTTIN)"
           : cause == SIGTTOU ? "Stopped (SIGTTOU)"
                              : "Stopped";
  }
  if (WIFSIGNALED(status))
    return strsignal(WTERMSIG(status));
  return WEXITSTATUS(status) ? scratch_format("Done(%d)", WEXITSTATUS(status)) : "Done";
}

void job_print(FILE *stream, struct job *job, bool with_pid) {
  char mark = job == jobs ? '+' : job == jobs->next ? '-' : ' ';
  const char *pid = with_pid ? scratch_format("%d ", (int)job->processes[0].pid) : "";
  fprintf(stream, "[%d] %c %s%-23s %s\n", job->number, mark, pid, describe(job), job->text);
  job->has_news = false;
}

void jobs_report(void) {
  reap_children();
  for (struct job *job = jobs, *next; job; job = next) {
    next = job->next;
    if (!job->has_news || !job->in_background)
      continue;
    job_print(stderr, job, false);
    if (job_state(job) == JOB_DONE)
      job_remove(job);
  }
}

int job_wait(struct job *job) {
  while (job_state(job) == JOB_RUNNING && reap_child(true)) {
    if (options[OPTION_NOTIFY] && is_interactive())
      jobs_report();
  }
  terminal_take_back(job);
  int wait_status = deciding_status(job);
  if (job_state(job) == JOB_STOPPED) {
    job->in_background = true;
    fputc('\n', stderr);
    job_print(stderr, job, false);
    return process_status(wait_status);
  }
  int cause = WIFSIGNALED(wait_status) ? WTERMSIG(wait_status) : 0;
  if (cause == SIGINT && job->group && is_interactive())
    note_signal(SIGINT); // Only the job's group got the ^C, but it should end a shell loop too.
  else if (cause && cause != SIGINT && cause != SIGPIPE)
    fprintf(stderr, "%s\n", strsignal(cause));
  job_remove(job);
  return process_status(wait_status);
}

void job_continue(struct job *job, bool in_background) {
  job->in_background = in_background;
  terminal_remember();
  if (!in_background)
    terminal_give(job);
  for (int i = 0; i < job->count; i++) {
    if (job->processes[i].state == JOB_STOPPED)
      job->processes[i].state = JOB_RUNNING;
  }
  job->has_news = job_state(job) == JOB_DONE;
  job_make_current(job);
  kill(-job->group, SIGCONT);
}
