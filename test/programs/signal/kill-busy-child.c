// A child in an endless empty loop is preempted, so that its parent can kill it.
#include "check.h"

static void kill_spinner(const char *name, int signal) {
  Pipe started = new_pipe();
  pid_t child = SPAWN(put(started.writer, "x"); for (;;){});
  await_byte(started);
  usleep(2000);
  SHOW(kill(child, signal));
  reap(name, child);
}

int main(void) {
  kill_spinner("SIGKILL", SIGKILL);
  kill_spinner("SIGTERM", SIGTERM);
}
