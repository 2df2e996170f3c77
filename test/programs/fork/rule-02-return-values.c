// The child gets 0 and the parent the child's pid, from fork and from _Fork.
#include "check.h"

static void check(const char *name, pid_t (*make_child)(void)) {
  Pipe channel = new_pipe();
  pid_t result = MUST(make_child());
  pid_t pid = getpid();
  if (result == 0)
    _exit(write(channel.writer, &pid, sizeof pid) == sizeof pid ? 7 : 1);
  MUST(read(channel.reader, &pid, sizeof pid));
  SHOW(result == pid);
  reap(name, result);
}

int main(void) {
  check("fork", fork);
  check("_Fork", _Fork);
}
