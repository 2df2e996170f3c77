// fork's relatives work together: a watchdog runs a program under a limit and a timer.
// The areas exec/, signal/, time/ and limits/, and process/rfork, go into each.
#include "processes.h"

static volatile pid_t watched;
static volatile int borrowed;

static void expire(int signal) {
  (void)signal;
  if (watched)
    kill(watched, SIGTERM);
}

int main(int argc, char **argv) {
  if (argc > 1) {
    SAY("%s, limited to %d descriptors", getenv("ROLE"), (int)limit_of(RLIMIT_NOFILE).rlim_cur);
    close(10);
    for (;;) {
    }
  }
  Pipe started = new_pipe();
  pid_t child = vfork();
  if (child == 0) {
    usleep(10000);
    borrowed = 1;
    dup2(started.writer, 10);
    close(started.writer);
    set_soft_limit(RLIMIT_NOFILE, 16);
    execve(argv[0], STRINGS("worker", "spin"), STRINGS("ROLE=a worker"));
    _exit(127);
  }
  int seen = borrowed, status;
  watched = child;
  await_close(started);
  SAY("vfork waited, and lent its memory: %d", seen);
  handle(SIGALRM, expire, SA_RESTART);
  MUST(setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {0, 10000}}, NULL));
  SHOW(wait(&status) == watched);
  describe_status("the worker", status);

#ifdef __linux__
  child = fork();
#else
  child = rfork(RFPROC | RFFDG);
#endif
  if (child == 0)
    _exit(close(1) + 2);
  reap("rfork as fork", child);
}
