// A job-control shell with built-in jobs. A line is `fg`, `bg`, `wait`, or a job with an optional
// ` &`. It keeps one job at a time.
#include "check.h"
#include <sys/ioctl.h>
#include <termios.h>

static const int SHELL_SIGNALS[] = {SIGINT, SIGTSTP, SIGTTIN, SIGTTOU};
static pid_t job;

static void set_shell_signals(void (*action)(int)) {
  for (size_t i = 0; i < sizeof SHELL_SIGNALS / sizeof *SHELL_SIGNALS; i++)
    signal(SHELL_SIGNALS[i], action);
}

static void follow_size(void) {
  sigset_t resized;
  sigemptyset(&resized);
  sigaddset(&resized, SIGWINCH);
  MUST(sigprocmask(SIG_BLOCK, &resized, NULL));
  for (struct winsize size;; sigwaitinfo(&resized, NULL)) {
    MUST(ioctl(0, TIOCGWINSZ, &size));
    SAY("%d rows of %d", size.ws_row, size.ws_col);
  }
}

static void run_job(const char *name) {
  char line[80];
  if (strcmp(name, "cat") == 0) {
    while (fgets(line, sizeof line, stdin))
      printf("cat: %s", line);
  } else if (strcmp(name, "size") == 0) {
    follow_size();
  } else {
    SAY("spinning");
    for (volatile int spin = 1; spin;) {
    }
  }
}

static void await_job(void) {
  int status;
  MUST(waitpid(job, &status, WUNTRACED));
  MUST(tcsetpgrp(0, getpgrp()));
  if (WIFSTOPPED(status))
    SAY("job: stopped by signal %d", WSTOPSIG(status));
  else
    describe_status("job", status);
}

static void start_job(const char *name, int in_foreground) {
  job = SPAWN({
    setpgid(0, 0);
    if (in_foreground)
      MUST(tcsetpgrp(0, getpid()));
    set_shell_signals(SIG_DFL);
    run_job(name);
  });
  setpgid(job, job);
  if (in_foreground)
    await_job();
}

int main(void) {
  set_shell_signals(SIG_IGN);
  for (char line[80]; put(1, "$ "), fgets(line, sizeof line, stdin);) {
    int in_foreground = !strchr(line, '&');
    line[strcspn(line, " \n")] = '\0';
    if (strcmp(line, "fg") == 0) {
      MUST(tcsetpgrp(0, job));
      MUST(kill(-job, SIGCONT));
      SAY("resumed");
      await_job();
    } else if (strcmp(line, "bg") == 0) {
      MUST(kill(-job, SIGCONT));
    } else if (strcmp(line, "wait") == 0) {
      await_job();
    } else {
      start_job(line, in_foreground);
    }
  }
  return 7;
}
