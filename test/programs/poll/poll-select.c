// poll and select on pipes and files.
#include "check.h"
#include <poll.h>
#include <sys/select.h>

static void show_poll(const char *what, int fd, short events, int timeout) {
  struct pollfd entry = {fd, events, -1};
  int ready = MUST(poll(&entry, 1, timeout));
  SAY("%s: %d ready, events %#x", what, ready, entry.revents);
}

static void polling(void) {
  Pipe channel = new_pipe();
  show_poll("empty", channel.reader, POLLIN, 0);
  show_poll("still empty", channel.reader, POLLIN, 2);
  show_poll("room", channel.writer, POLLIN | POLLOUT | POLLWRNORM, -1);
  show_poll("a file", new_file("file", ""), POLLIN | POLLOUT | POLLPRI, -1);
  show_poll("ignored", -1, POLLIN, 0);
  show_poll("closed", 99, 0, -1);
  pid_t child = SPAWN(usleep(2000); put(channel.writer, "x"));
  show_poll("written to", channel.reader, POLLIN | POLLRDNORM, -1);
  join(child);
  child = SPAWN(usleep(2000));
  close(channel.writer);
  show_poll("hung up, unasked", channel.reader, 0, -1);
  join(child);
  channel = new_pipe();
  close(channel.reader);
  show_poll("no reader", channel.writer, POLLOUT, -1);
  SHOW(poll(NULL, 0, 1));
  SHOW(poll(escape((void *)0xf0000000), 1, 0));
  SHOW(ppoll(NULL, 0, &(struct timespec){0, -1}, NULL));
}

static void selecting(void) {
  Pipe quiet = new_pipe(), busy = new_pipe();
  int high = MUST(dup2(busy.reader, 700));
  fd_set readers, writers, both;
  FD_ZERO(&both);
  FD_SET(quiet.reader, &both);
  FD_SET(high, &both);
  SHOW(sizeof both);

  struct timeval timeout = {0, 2000};
  readers = both;
  SHOW(select(high + 1, &readers, NULL, NULL, &timeout));
  SHOW(FD_ISSET(high, &readers) || timeout.tv_usec);
  pid_t child = SPAWN(usleep(2000); put(busy.writer, "x"));
  readers = both;
  timeout.tv_sec = 1000;
  SHOW(select(FD_SETSIZE, &readers, NULL, NULL, &timeout));
  SHOW(FD_ISSET(high, &readers) && !FD_ISSET(quiet.reader, &readers));
  SHOW(timeout.tv_sec > 0 && timeout.tv_sec < 1000);
  join(child);

  readers = both;
  FD_ZERO(&writers);
  FD_SET(quiet.writer, &writers);
  SHOW(select(high + 1, &readers, &writers, NULL, NULL));
  SHOW(pselect(high, &readers, NULL, NULL, &(struct timespec){0, 0}, NULL));
  FD_SET(60, &writers);
  SHOW(select(61, NULL, &writers, NULL, NULL));
  SHOW(select(-1, NULL, NULL, NULL, NULL));
  SHOW(select(1, escape((void *)0xf0000000), NULL, NULL, NULL));
}

int main(void) {
  polling();
  selecting();
}
