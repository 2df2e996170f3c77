// Calls through a pointer of another type work as they do on Linux.
// @flags -Wno-cast-function-type -Wno-deprecated-non-prototype -Wno-unknown-warning-option
#include "check.h"

#include <signal.h>

typedef void any(void);

static void handler() {
  SAY("a handler without its parameter");
}

static int first_only(int first) {
  return first;
}

static double scale(double value, int factor) {
  return value * factor;
}

static long long wide(long long value) {
  return value + 1;
}

static int forks(int value) {
  join(SPAWN(SAY("the child has %d", value)));
  return value + 1;
}

static int at_exit(void) {
  return SAY("an exit handler with a result");
}

static any *hide(any *function) {
  return (any *)escape((void *)function);
}

int main(void) {
  signal(SIGUSR1, handler);
  raise(SIGUSR1);
  sigaction(SIGUSR2, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_SIGINFO}, NULL);
  raise(SIGUSR2);
  atexit(hide((any *)at_exit));

  SHOW(((int (*)(int, int, int))hide((any *)first_only))(1, 2, 3));
  SHOW(((int (*)(double, int))hide((any *)first_only))(0.5, 4));
  SAY("%g", ((double (*)(int, double))hide((any *)scale))(3, 1.5));
  SHOW(((int (*)(long long, int))hide((any *)wide))(41, 0));
  SHOW(((int (*)(int, char *))hide((any *)forks))(7, "more"));
  ((void (*)(int))hide((any *)forks))(8);
}
