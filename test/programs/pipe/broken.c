// Writing to a pipe without readers is SIGPIPE, also for a writer that is already blocked.
#include "check.h"

int main(void) {
  Pipe closed = new_pipe();
  close(closed.reader);
  reap("no reader", SPAWN(put(closed.writer, "x")));

  Pipe closing = new_pipe();
  pid_t yes = SPAWN(close(closing.reader); for (;;) put(closing.writer, "yyyyyyyyyyyyyyyy"));
  show_read("head", closing.reader, 4);
  usleep(5000);
  close(closing.reader);
  reap("the reader left", yes);
}
