// WASI's way to wait for clocks and descriptors.
// @forkbox-only it calls WASI
#include "check.h"
#include <wasi/api.h>

static __wasi_subscription_t on_clock(int id, int clock, __wasi_timestamp_t time, int flags) {
  return (__wasi_subscription_t){id, {__WASI_EVENTTYPE_CLOCK, {.clock = {clock, time, 0, flags}}}};
}

static __wasi_subscription_t on_fd(int id, int type, int fd) {
  return (__wasi_subscription_t){id, {type, {.fd_read = {fd}}}};
}

static void await_either(const char *what, __wasi_subscription_t a, __wasi_subscription_t b) {
  __wasi_event_t events[2];
  __wasi_size_t count = 0;
  int error = __wasi_poll_oneoff((__wasi_subscription_t[]){a, b}, events, 2, &count);
  SAY("%s: %s", what, errno_name(error));
  for (__wasi_event_t *event = events; event < events + count; event++)
    SAY("  id %llu, type %d, %s, %llu bytes, flags %d", event->userdata, event->type,
        errno_name(event->error), event->fd_readwrite.nbytes, event->fd_readwrite.flags);
}

int main(void) {
  enum { READ = __WASI_EVENTTYPE_FD_READ, WRITE = __WASI_EVENTTYPE_FD_WRITE };
  Pipe channel = new_pipe();
  __wasi_subscription_t never = on_clock(1, 1, -1, 0), soon = on_clock(2, 1, 2000000, 0);
  __wasi_subscription_t input = on_fd(3, READ, channel.reader);
  await_either("the earlier clock", never, soon);
  await_either("a past time", never, on_clock(4, 0, 1, 1));
  await_either("an empty pipe", input, soon);
  await_either("room to write", on_fd(5, WRITE, channel.writer), never);
  await_either("a file", on_fd(6, READ, new_file("file", "text")), never);
  await_either("bad sources", on_fd(7, READ, 99), on_clock(8, 77, 1, 0));
  await_either("a bad type", on_fd(9, 3, 0), never);
  pid_t child = SPAWN(usleep(1000));
  close(channel.writer);
  await_either("a hang-up", input, never);
  join(child);

  __wasi_event_t event;
  __wasi_size_t count;
  SAY("nothing: %s", errno_name(__wasi_poll_oneoff(&soon, &event, 0, &count)));
  SAY("a bad pointer: %s", errno_name(__wasi_poll_oneoff(NULL, &event, 1, &count)));
}
