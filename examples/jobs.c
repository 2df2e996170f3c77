// This waits for a job as a shell does, but has a race that rarely
// shows. Use Explore, or `forkbox explore`, to find it.
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile pid_t job;

static void reap(int signal) {
  (void)signal;
  if (wait(NULL) == job)
    job = 0;
}

int main(void) {
  sigset_t child_signal, usual;
  sigemptyset(&child_signal);
  sigaddset(&child_signal, SIGCHLD);
  signal(SIGCHLD, reap);

  pid_t pid = fork();
  if (pid == 0) {
    dprintf(1, "working\n");
    _exit(0);
  }
  job = pid;
  dprintf(1, "started\n");

  sigprocmask(SIG_BLOCK, &child_signal, &usual);
  while (job)
    sigsuspend(&usual);
  dprintf(1, "done\n");
}
