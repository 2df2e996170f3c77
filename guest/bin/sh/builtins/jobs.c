// The built-ins that act on jobs.
#include "builtins/builtins.h"

#include <signal.h>

// Whether a job id such as %1, %+ or %?text refers to `job`. `id` is what follows the % sign.
static bool is_named(const struct job *job, const char *id) {
  if (!*id || equal(id, "%") || equal(id, "+"))
    return job == jobs;
  if (equal(id, "-"))
    return job == (jobs->next ? jobs->next : jobs);
  if (parse_count(id) >= 0)
    return job->number == parse_count(id);
  return *id == '?' ? strstr(job->text, id + 1) != NULL : strncmp(job->text, id, strlen(id)) == 0;
}

// Returns the one job that `id` refers to, or NULL after printing an error.
static struct job *find_job(const char *command, const char *id) {
  struct job *found = NULL;
  for (struct job *job = jobs; job; job = job->next) {
    if (!is_named(job, id + (*id == '%')))
      continue;
    if (found) {
      complain("%s: %s: more than one job matches", command, id);
      return NULL;
    }
    found = job;
  }
  if (!found)
    complain("%s: %s: no such job", command, id);
  return found;
}

static struct job *next_by_number(int number) {
  struct job *next = NULL;
  for (struct job *job = jobs; job; job = job->next) {
    if (job->number > number && (!next || job->number < next->number))
      next = job;
  }
  return next;
}

static void list_job(struct job *job, int format) {
  if (format == 'p')
    printf("%d\n", (int)job->processes[0].pid);
  else
    job_print(stdout, job, format == 'l');
}

int jobs_builtin(UNUSED int argc, char **argv) {
  struct arguments arguments = arguments_of(argv);
  int format = 0, status = 0;
  for (int option; (option = next_option(&arguments, "lp")); format = option) {
    if (option == BAD_OPTION)
      return STATUS_ERROR;
  }
  reap_children();
  for (struct job *job = next_by_number(0); job && !*arguments.rest;
       job = next_by_number(job->number))
    list_job(job, format);
  for (char **id = arguments.rest; *id; id++) {
    struct job *job = find_job(argv[0], *id);
    if (job)
      list_job(job, format);
    else
      status = STATUS_ERROR;
  }
  for (struct job *job = jobs, *next; job; job = next) {
    next = job->next;
    if (job_state(job) == JOB_DONE && !job->has_news)
      job_remove(job);
  }
  return status;
}

static int resume(const char *command, const char *id, bool in_background) {
  reap_children();
  struct job *job = find_job(command, id);
  if (!job)
    return STATUS_ERROR;
  if (!job->group || !has_job_control()) {
    complain("%s: %s: the job is not under job control", command, id);
    return STATUS_ERROR;
  }
  if (in_background)
    printf("[%d] ", job->number);
  puts(job->text);
  fflush(stdout);
  job_continue(job, in_background);
  return in_background ? 0 : job_wait(job);
}

int fg_builtin(UNUSED int argc, char **argv) {
  char **ids = operands_of(argv);
  return ids ? resume(argv[0], *ids ? *ids : "%+", false) : STATUS_ERROR;
}

int bg_builtin(UNUSED int argc, char **argv) {
  char **ids = operands_of(argv);
  if (!ids)
    return STATUS_ERROR;
  int status = *ids ? 0 : resume(argv[0], "%+", true);
  for (; *ids; ids++)
    status |= resume(argv[0], *ids, true);
  return status;
}

static void wake(UNUSED int number) {}

// Waits while the job runs. Returns false if a trapped signal comes first.
static bool await(struct job *job) {
  sigset_t all, usual, waiting;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, &usual);
  waiting = usual;
  sigdelset(&waiting, SIGCHLD);
  // sigsuspend returns only after a handler has run, so SIGCHLD needs one, even if it is empty.
  struct sigaction before;
  sigaction(SIGCHLD, NULL, &before);
  if (before.sa_handler == SIG_DFL)
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = wake}, NULL);

  bool interrupted = false;
  for (reap_children(); job_state(job) == JOB_RUNNING && !interrupted; reap_children()) {
    if (!pending_signal())
      sigsuspend(&waiting);
    interrupted = pending_signal();
  }
  sigaction(SIGCHLD, &before, NULL);
  sigprocmask(SIG_SETMASK, &usual, NULL);
  return !interrupted || (pending_signal() == SIGCHLD && job_state(job) != JOB_RUNNING);
}

static struct job *job_of_process(pid_t pid) {
  for (struct job *job = jobs; job; job = job->next) {
    for (int i = 0; i < job->count; i++) {
      if (job->processes[i].pid == pid)
        return job;
    }
  }
  return NULL;
}

static int wait_for_all(void) {
  for (struct job *job = next_by_number(0), *next; job; job = next) {
    if (!job->is_inherited && !await(job))
      return STATUS_SIGNALED + pending_signal();
    next = next_by_number(job->number);
    if (job_state(job) == JOB_DONE)
      job_remove(job);
  }
  return 0;
}

int wait_builtin(UNUSED int argc, char **argv) {
  char **ids = operands_of(argv);
  if (!ids)
    return STATUS_ERROR;
  int status = *ids ? 0 : wait_for_all();
  for (; *ids; ids++) {
    if (**ids != '%' && parse_count(*ids) < 0) {
      complain("wait: %s: not a process id", *ids);
      return STATUS_ERROR;
    }
    struct job *job = **ids == '%' ? find_job(argv[0], *ids) : job_of_process(parse_count(*ids));
    status = STATUS_NOT_FOUND;
    if (!job || job->is_inherited)
      continue;
    if (!await(job))
      return STATUS_SIGNALED + pending_signal();
    status = job_status(job);
    if (job_state(job) == JOB_DONE)
      job_remove(job);
  }
  return status;
}

int kill_builtin(UNUSED int argc, char **argv) {
  struct strings words = {0};
  for (char **word = argv; *word; word++) {
    if (**word != '%') {
      strings_add(&words, *word);
      continue;
    }
    struct job *job = find_job(argv[0], *word);
    if (!job)
      return STATUS_ERROR;
    if (words.count == 1)
      strings_add(&words, "--"); // Otherwise kill would read -PGID as a signal.
    if (job->group)
      strings_add(&words, format_integer(-job->group));
    for (int i = 0; !job->group && i < job->count; i++) {
      if (job->processes[i].state != JOB_DONE || i == job->count - 1)
        strings_add(&words, format_integer(job->processes[i].pid));
    }
  }
  int status = kill_main(words.count, words.items);

  // Resume stopped jobs, which would otherwise not act on the default signal, SIGTERM.
  for (char **id = argv + 1; status == 0 && *argv[1] != '-' && *id; id++) {
    struct job *job = **id == '%' ? find_job(argv[0], *id) : NULL;
    if (job && job->group && job_state(job) == JOB_STOPPED)
      job_continue(job, true);
  }
  return status;
}
