// Built against a stock wasi-libc, so that other WASI runtimes can run the same module.
#include "measure.h"

#include <fcntl.h>
#include <unistd.h>

WORK open_read_close(int count) {
  static char block[4096] = {1};
  int fd = open("data", O_WRONLY | O_CREAT, 0600);
  unsigned total = write(fd, block, sizeof block) + close(fd);
  for (int i = 0; i < count; i++) {
    fd = open("data", O_RDONLY);
    total += read(fd, block, sizeof block) + close(fd);
  }
  return total;
}

static const Workload workloads[] = {
    {"open, read 4 KiB, close", open_read_close, 20000},
    {0},
};

int main(int argc, char **argv) {
  return measure(workloads, argc, argv);
}
