// The guest's own stopwatch. Each program prints "NANOSECONDS CHECKSUM" for the work it is given.
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// An engine cannot swap a running wasm function for its optimised code, so work is a function
// that is called again and again, and the first calls do not count.
#define WORK __attribute__((noinline)) static unsigned

enum { WARM_UP_ROUNDS = 2, TIMED_ROUNDS = 4 };

typedef struct {
  const char *name;
  unsigned (*run)(int count);
  // Volatile, so that the compiler cannot do the work ahead of time.
  volatile int count;
} Workload;

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e9 + now.tv_nsec;
}

// Prints the time of the fastest round, divided by the workload's count.
static int measure(const Workload *workloads, int argc, char **argv) {
  const Workload *work = workloads;
  while (work->name && (argc != 2 || strcmp(work->name, argv[1]) != 0))
    work++;
  if (!work->name) {
    fputs("usage: PROGRAM WORKLOAD\n", stderr);
    return 2;
  }

  double fastest = 1e18;
  unsigned checksum = 0;
  for (int round = -WARM_UP_ROUNDS; round < TIMED_ROUNDS; round++) {
    double start = nanoseconds();
    checksum = checksum * 31 + work->run(work->count);
    double time = nanoseconds() - start;
    if (round >= 0 && time < fastest)
      fastest = time;
  }
  printf("%f %u\n", fastest / work->count, checksum);
  return 0;
}
