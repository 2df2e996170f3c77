// System calls, to be timed beside Linux. A workload repeats one operation `count` times.
#include "children.h"
#include "measure.h"

enum { CHUNK = 64 << 10 };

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

WORK copy_64_mib(int count) {
  enum { SIZE = 64 << 20 };
  static char *volatile from, *volatile to;
  if (!from && (!(from = malloc(SIZE)) || !(to = malloc(SIZE)) || !memset(from, 1, SIZE)))
    err(1, "malloc");
  for (int i = 0; i < count; i++)
    memcpy(to, from, SIZE);
  return to[SIZE - 1];
}

static const char *own_path;

WORK fork_exec(int count) {
  unsigned sum = 0;
  for (int i = 0; i < count; i++) {
    pid_t child = start_child();
    if (child == 0) {
      execl(own_path, own_path, NULL);
      _exit(1);
    }
    sum += status_of(child);
  }
  return sum;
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
    {"fork+exit+wait, small", fork_small, 3000},
    {"fork+exit+wait, 1 MiB", fork_1_mib, 500},
    {"fork+exit+wait, 64 MiB", fork_64_mib, 10},
    {"memcpy, 64 MiB", copy_64_mib, 10},
    {"fork+exec+wait", fork_exec, 1000},
    {"getppid", parent_id, 1000000},
    {"pipe round trip, 1 byte", round_trip, 15000},
    {"pipe throughput, 64 KiB", throughput, 4000},
    {0},
};

int main(int argc, char **argv) {
  own_path = argv[0];
  return argc == 1 ? 7 : measure(workloads, argc, argv);
}
