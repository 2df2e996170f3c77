// A signal ends a process in any blocking call, and what it waited on still works afterwards.
#include "check.h"

static void kill_blocked(const char *call, pid_t child) {
  // The outcome is the same if the child has not blocked yet; the pause makes it likely that it
  // has.
  usleep(2000);
  MUST(kill(child, SIGTERM));
  reap(call, child);
}

int main(void) {
  static char flood[1 << 20];
  Pipe empty = new_pipe(), full = new_pipe(), gate = new_pipe();
  kill_blocked("pause", SPAWN(pause()));
  kill_blocked("sleep", SPAWN(sleep(1000)));
  kill_blocked("read", SPAWN(await_byte(empty)));
  kill_blocked("write", SPAWN(MUST(write(full.writer, flood, sizeof flood))));
  kill_blocked("wait", SPAWN(join(SPAWN(await_close(gate)))));
  put(empty.writer, "for the living");
  show_read("pipe", empty.reader, 100);
}
