#include "lib/tool.h"
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static double seconds(struct timeval time) {
  return time.tv_sec + time.tv_usec / 1e6;
}

// The report has the form of -p whether or not that is given.
static void run(void) {
  char **words = operands(1, ANY_NUMBER);
  struct rusage before, after;
  getrusage(RUSAGE_CHILDREN, &before);
  double start = now();
  int status = run_command(words, false, NULL);
  double elapsed = now() - start;
  getrusage(RUSAGE_CHILDREN, &after);
  fprintf(stderr, "real %.2f\nuser %.2f\nsys %.2f\n", elapsed,
          seconds(after.ru_utime) - seconds(before.ru_utime),
          seconds(after.ru_stime) - seconds(before.ru_stime));
  exit_status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

const Tool time_tool = {"time", run, "+p", "[-p] COMMAND...", 125};
