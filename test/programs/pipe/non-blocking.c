// A non-blocking pipe gives EAGAIN where it would block, and takes part of a big write.
#include "check.h"

int main(void) {
  static char buffer[4 << 20];
  Pipe ends;
  MUST(pipe2(ends.fds, O_NONBLOCK));
  SHOW(read(ends.reader, buffer, 1));

  ssize_t taken = write(ends.writer, buffer, sizeof buffer);
  SHOW(taken >= 4096 && taken < (ssize_t)sizeof buffer);
  SHOW(write(ends.writer, buffer, 1));
  SHOW(write(ends.writer, buffer, sizeof buffer));

  // There is now some room, but a small write goes in whole or not at all.
  SHOW(read(ends.reader, buffer, 10));
  SHOW(write(ends.writer, buffer, 100));

  SHOW(read(ends.reader, buffer, sizeof buffer) == taken - 10);
  SHOW(read(ends.reader, buffer, 1));
  close(ends.writer);
  SHOW(read(ends.reader, buffer, 1));
}
