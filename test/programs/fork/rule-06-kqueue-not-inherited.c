// Rule 6: the child has no descriptor for its parent's kqueue, and the parent's goes on working.
// @forkbox-only Linux has no kqueue
#include "check.h"
#include <sys/event.h>

int main(void) {
  int queue = MUST(kqueue()), copy = MUST(dup(queue));
  Pipe channel = new_pipe();
  struct kevent event;
  EV_SET(&event, channel.reader, EVFILT_READ, EV_ADD, 0, 0, NULL);
  MUST(kevent(queue, &event, 1, NULL, 0, NULL));

  join(SPAWN({
    SHOW(fcntl(queue, F_GETFD));
    SHOW(kevent(copy, NULL, 0, &event, 1, NULL));
    SHOW(kqueue() == queue);
    SHOW(close(channel.reader));
    put(channel.writer, "from the child");
  }));
  SHOW(kevent(queue, NULL, 0, &event, 1, NULL));
  SHOW(event.data);
}
