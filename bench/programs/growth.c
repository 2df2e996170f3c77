// Times one operation in the presence of SIZE (an environment variable) other objects of its kind.
#include "children.h"
#include "measure.h"

#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>

static int size, made;

WORK processes(int count) {
  for (; made < size; made++)
    if (start_child() == 0)
      pause();
  for (int i = 0; i < count; i++) {
    pid_t child = start_child();
    if (child == 0)
      _exit(0);
    wait(NULL);
  }
  return 0;
}

// Each yield of the parent lets every child have a turn.
WORK switches(int count) {
  for (; made < size - 1; made++)
    if (start_child() == 0)
      for (;;)
        sched_yield();
  for (int i = 0; i < count / size; i++)
    sched_yield();
  return 0;
}

// The search for the lowest free descriptor has to pass all the others.
WORK descriptors(int count) {
  setrlimit(RLIMIT_NOFILE, &(struct rlimit){size + 10, size + 10});
  for (; made < size; made++)
    dup(0);
  unsigned sum = 0;
  for (int i = 0; i < count; i += 2) {
    close(3);
    sum += dup(0);
    sum += close(dup(0));
  }
  return sum;
}

static timer_t start_timer(int seconds) {
  timer_t timer;
  if (timer_create(CLOCK_MONOTONIC, NULL, &timer) ||
      timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_sec = seconds}, NULL))
    err(1, "timer");
  return timer;
}

// The new timer is the first to expire, so it travels the furthest through the kernel's heap of
// timers.
WORK timers(int count) {
  for (; made < size; made++)
    start_timer(1000 + made);
  for (int i = 0; i < count; i++)
    timer_delete(start_timer(500));
  return 0;
}

static const char *name_of(int number) {
  static char name[16];
  snprintf(name, sizeof name, "file%06d", number);
  return name;
}

// The directory keeps its size: the oldest name goes, and a new one comes.
WORK directory(int count) {
  struct stat status;
  for (int end = made + count; made < end || made < size; made++) {
    if (close(creat(name_of(made), 0600)) || stat(name_of(made), &status))
      err(1, "creat");
    unlink(name_of(made - size));
  }
  return 0;
}

__attribute__((noinline)) static unsigned yield_at_depth(int depth, int count) {
  static volatile unsigned returns;
  if (depth > 0)
    yield_at_depth(depth - 1, count);
  for (int i = 0; depth == 0 && i < count; i++)
    sched_yield();
  return ++returns;
}

WORK depth(int count) {
  pid_t child = start_child();
  yield_at_depth(size, count / 2);
  if (child == 0)
    _exit(0);
  return status_of(child);
}

static const Workload workloads[] = {
    {"fork+exit+wait", processes, 3000},
    {"switch", switches, 20000},
    {"dup+close", descriptors, 100000},
    {"create+set+delete timer", timers, 50000},
    {"create+stat+unlink", directory, 20000},
    {"switch at depth", depth, 300000},
    {0},
};

int main(int argc, char **argv) {
  size = atoi(getenv("SIZE"));
  int status = measure(workloads, argc, argv);
  signal(SIGTERM, SIG_IGN);
  kill(0, SIGTERM);
  return status;
}
