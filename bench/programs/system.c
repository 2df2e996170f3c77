// System calls, to be timed beside Linux. A workload repeats one operation `count` times.
#include "measure.h"

#include <err.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CHUNK = 64 << 10 };

static pid_t start_child(void) {
  pid_t child = fork();
  if (child < 0)
    err(1, "fork");
  return child;
}

static unsigned status_of(pid_t child) {
  int status;
  if (waitpid(child, &status, 0) != child)
    err(1, "waitpid");
  return status;
}

WORK fork_small(int count) {
  unsigned sum = 0;
  for (int i = 0; i < count; i++) {
    pid_t child = start_child();
    if (child == 0)
      _exit(i % 100);
    sum += status_of(child);
  }
  return sum;
}

static unsigned fork_with_heap(int count, size_t size) {
  static char *volatile heap;
  if (!heap) {
    if (!(heap = malloc(size)))
      err(1, "malloc");
    memset(heap, 1, size);
  }
  return fork_small(count) + heap[size - 1];
}

WORK fork_1_mib(int count) {
  return fork_with_heap(count, 1 << 20);
}

WORK fork_64_mib(int count) {
  return fork_with_heap(count, 64 << 20);
}

WORK parent_id(int count) {
  unsigned answers = 0;
  for (int i = 0; i < count; i++)
    answers += getppid() >= 0;
  return answers;
}

WORK round_trip(int count) {
  int there[2], back[2];
  if (pipe(there) || pipe(back))
    err(1, "pipe");
  unsigned char byte = 0;
  pid_t child = start_child();
  if (child == 0) {
    close(there[1]);
    while (read(there[0], &byte, 1) == 1 && (byte++, write(back[1], &byte, 1)) == 1) {
    }
    _exit(0);
  }
  for (int i = 0; i < count; i++)
    if (write(there[1], &byte, 1) != 1 || read(back[0], &byte, 1) != 1)
      err(1, "round trip");
  for (int end = 0; end < 2; end++)
    close(there[end]), close(back[end]);
  return byte + status_of(child);
}

WORK throughput(int count) {
  static char chunk[CHUNK];
  int ends[2];
  if (pipe(ends))
    err(1, "pipe");
  pid_t child = start_child();
  if (child == 0) {
    for (int i = 0; i < count; i++)
      if (write(ends[1], chunk, CHUNK) != CHUNK)
        _exit(1);
    _exit(0);
  }
  close(ends[1]);
  unsigned total = 0;
  for (ssize_t length; (length = read(ends[0], chunk, CHUNK)) > 0;)
    total += length;
  close(ends[0]);
  return total + status_of(child);
}

static const Workload workloads[] = {
    {"fork+exit+wait, small", fork_small, 1000},
    {"fork+exit+wait, 1 MiB", fork_1_mib, 500},
    {"fork+exit+wait, 64 MiB", fork_64_mib, 10},
    {"getppid", parent_id, 1000000},
    {"pipe round trip, 1 byte", round_trip, 30000},
    {"pipe throughput, 64 KiB", throughput, 4000},
    {0},
};

int main(int argc, char **argv) {
  return measure(workloads, argc, argv);
}
