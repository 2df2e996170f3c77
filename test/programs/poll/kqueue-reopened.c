// Closing a descriptor drops its events, even if the same open file then comes back to it.
// @forkbox-only Linux has no kqueue
#include "check.h"

#include <sys/event.h>

int main(void) {
  int queue = MUST(kqueue());
  Pipe channel = new_pipe();
  put(channel.writer, "x");
  struct kevent event;
  EV_SET(&event, channel.reader, EVFILT_READ, EV_ADD, 0, 0, NULL);
  const struct timespec now = {0};
  SHOW(kevent(queue, &event, 1, &event, 1, &now));

  int spare = MUST(dup(channel.reader));
  MUST(close(channel.reader));
  MUST(dup2(spare, channel.reader));
  SHOW(kevent(queue, NULL, 0, &event, 1, &now));
}
