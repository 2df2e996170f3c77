// kqueue's filters and flags.
// @forkbox-only Linux has no kqueue
#include "sockets.h"
#include <poll.h>
#include <sys/event.h>
#include <sys/socket.h>
#include <sys/un.h>

// The two arguments that name an address.
static const struct timespec now;
static int queue;

static int change_in(int target, int ident, int filter, int flags, unsigned fflags, long data) {
  struct kevent event;
  EV_SET(&event, ident, filter, flags, fflags, data, "mine");
  return kevent(target, &event, 1, NULL, 0, NULL);
}

#define change(...) change_in(queue, __VA_ARGS__)

static void show_kevents(const char *what, const struct timespec *timeout) {
  struct kevent events[4];
  int count = MUST(kevent(queue, NULL, 0, events, 4, timeout));
  SAY("%s:%s", what, count ? "" : " nothing");
  for (struct kevent *event = events; event < events + count; event++)
    SAY("  filter %d, flags %#x, fflags %#x, data %lld, %s", event->filter, event->flags,
        event->fflags, event->data, (char *)event->udata);
}

static void descriptors(void) {
  Pipe channel = new_pipe();
  MUST(change(channel.reader, EVFILT_READ, EV_ADD, 0, 0));
  show_kevents("an empty pipe", &(struct timespec){0, 1000000});
  pid_t child = SPAWN(put(channel.writer, "four"));
  show_kevents("written to", NULL);
  join(child);
  show_kevents("and again", &now);
  MUST(change(channel.reader, EVFILT_READ, EV_DISABLE, 0, 0));
  show_kevents("disabled", &now);
  MUST(change(channel.reader, EVFILT_READ, EV_DELETE, 0, 0));
  MUST(change(channel.reader, EVFILT_READ, EV_ADD | EV_CLEAR, 0, 0));
  show_kevents("EV_CLEAR", &now);
  show_kevents("no change since", &now);
  MUST(change(channel.writer, EVFILT_WRITE, EV_ADD | EV_DISPATCH, 0, 0));
  show_kevents("EV_DISPATCH", &now);
  show_kevents("dispatched", &now);
  MUST(change(channel.writer, EVFILT_WRITE, EV_ENABLE, 0, 0));
  show_kevents("enabled", &now);
  close(channel.writer);
  show_kevents("the writer closed", &now);
  close(channel.reader);

  channel = new_pipe();
  put(channel.writer, "x");
  show_kevents("the numbers reused", &now);
  SHOW(change(channel.reader, EVFILT_READ, EV_DELETE, 0, 0));

  int file = new_file("file", "text");
  MUST(change(file, EVFILT_READ, EV_ADD | EV_ONESHOT, 0, 0));
  show_kevents("EV_ONESHOT", &now);
  SHOW(change(file, EVFILT_READ, EV_ENABLE, 0, 0));

  struct sockaddr_un address = {AF_UNIX, "name"};
  int server = MUST(socket(AF_UNIX, SOCK_STREAM, 0));
  MUST(bind(server, AT(address)));
  MUST(change(server, EVFILT_READ, EV_ADD, 0, 0));
  MUST(listen(server, 5));
  for (int i = 0; i < 2; i++)
    MUST(connect(MUST(socket(AF_UNIX, SOCK_STREAM, 0)), AT(address)));
  show_kevents("a listener", NULL);
  close(server);
  show_kevents("closed", &now);
}

static void processes(const char *program) {
  Pipe gate = new_pipe();
  pid_t child = SPAWN({
    await_byte(gate);
    join(SPAWN());
    execl(program, program, "exit", NULL);
  });
  MUST(change(child, EVFILT_PROC, EV_ADD, NOTE_EXIT | NOTE_FORK | NOTE_EXEC, 0));
  put(gate.writer, "x");
  MUST(waitid(P_PID, child, &(siginfo_t){0}, WEXITED | WNOWAIT));
  show_kevents("a fork, an exec and an exit", NULL);
  MUST(change(child, EVFILT_PROC, EV_ADD, NOTE_EXIT, 0));
  show_kevents("a zombie", &now);
  reap("the child", child);
  SHOW(change(child, EVFILT_PROC, EV_ADD, NOTE_EXIT, 0));

  signal(SIGUSR1, SIG_IGN);
  MUST(change(SIGUSR1, EVFILT_SIGNAL, EV_ADD, 0, 0));
  kill(getpid(), SIGUSR1);
  raise(SIGUSR1);
  show_kevents("an ignored signal", NULL);
  show_kevents("counted", &now);
}

static void timers(void) {
  MUST(change(1, EVFILT_TIMER, EV_ADD, NOTE_SECONDS, 1000));
  MUST(change(2, EVFILT_TIMER, EV_ADD | EV_ONESHOT, 0, 2));
  show_kevents("one shot", NULL);
  MUST(change(3, EVFILT_TIMER, EV_ADD, NOTE_SECONDS | NOTE_ABSTIME, 1));
  show_kevents("a time long past", NULL);
  MUST(change(1, EVFILT_TIMER, EV_ADD, NOTE_USECONDS, 100));
  for (int round = 0; round < 2; round++) {
    struct kevent event;
    usleep(1000);
    MUST(kevent(queue, NULL, 0, &event, 1, NULL));
    SHOW(event.ident == 1 && event.data >= 9);
  }
  MUST(change(1, EVFILT_TIMER, EV_DELETE, 0, 0));
  SHOW(change(1, EVFILT_TIMER, EV_ADD, NOTE_SECONDS | NOTE_USECONDS, 1));
  SHOW(change(1, EVFILT_TIMER, EV_ADD, 0, -1));
}

static void nesting(void) {
  int inner = MUST(kqueue());
  struct pollfd entry = {queue, POLLIN, 0};
  MUST(change(inner, EVFILT_READ, EV_ADD, 0, 0));
  SHOW(change(queue, EVFILT_READ, EV_ADD, 0, 0));
  SHOW(change_in(inner, queue, EVFILT_READ, EV_ADD, 0, 0));
  SHOW(poll(&entry, 1, 0));
  MUST(change_in(inner, 1, EVFILT_TIMER, EV_ADD, 0, 2));
  SHOW(poll(&entry, 1, -1));
  show_kevents("an inner kqueue", NULL);
  close(inner);
  SHOW(poll(&entry, 1, 0));
}

static void errors(void) {
  struct kevent changes[3];
  EV_SET(&changes[0], 99, EVFILT_READ, EV_ADD, 0, 0, NULL);
  EV_SET(&changes[1], 1, EVFILT_WRITE, EV_ADD | EV_RECEIPT, 0, 0, NULL);
  EV_SET(&changes[2], 1, -99, EV_ADD, 0, 0, NULL);
  SHOW(kevent(queue, changes, 3, changes, 3, NULL));
  for (int i = 0; i < 3; i++)
    SAY("  flags %#x, %s", changes[i].flags, errno_name(changes[i].data));
  SHOW(change(99, EVFILT_READ, EV_ADD, 0, 0));
  SHOW(change_in(STDOUT_FILENO, 1, EVFILT_READ, EV_ADD, 0, 0));
  SHOW(kevent(queue, NULL, 1, NULL, 0, NULL));
  SHOW(kevent(queue, NULL, 0, changes, 1 << 26, NULL));
  SHOW(kevent(queue, NULL, -1, NULL, 0, NULL));
  SHOW(kqueue1(O_APPEND));
}

int main(int argc, char **argv) {
  if (argc > 1)
    return 3;
  queue = MUST(kqueue());
  descriptors();
  processes(argv[0]);
  timers();
  nesting();
  errors();
}
