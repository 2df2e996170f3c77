// TCP and UDP on the loopback interface, and the ways in which connections fail and end.
#include "sockets.h"
#include <arpa/inet.h>
#include <poll.h>
#include <sys/socket.h>

// The two arguments that name an address.
// A socket on a free port, whose address it stores.
static int bound_socket(int type, struct sockaddr_in *address) {
  int fd = MUST(socket(AF_INET, type, 0));
  socklen_t length = sizeof *address;
  *address = loopback(0);
  MUST(bind(fd, AT(*address)));
  MUST(getsockname(fd, (struct sockaddr *)address, &length));
  return fd;
}

static Pair tcp_pair(void) {
  struct sockaddr_in address;
  int server = bound_socket(SOCK_STREAM, &address), client = MUST(socket(AF_INET, SOCK_STREAM, 0));
  MUST(listen(server, 1));
  MUST(connect(client, AT(address)));
  int accepted = MUST(accept(server, NULL, NULL));
  close(server);
  return (Pair){{client, accepted}};
}

static int option(int fd, int level, int name) {
  int value;
  return getsockopt(fd, level, name, &value, &(socklen_t){sizeof value}) < 0 ? -1 : value;
}

static int set_option(int fd, int level, int name, int value) {
  return setsockopt(fd, level, name, &value, sizeof value);
}

static char byte, big[3 << 20];

static void echo_server(void) {
  struct sockaddr_in address, seen, own;
  int server = bound_socket(SOCK_STREAM, &address);
  MUST(listen(server, 5));
  show_events("a quiet listener", server, 0);
  pid_t child = SPAWN({
    int fd = MUST(accept(server, NULL, NULL));
    for (int count; (count = MUST(read(fd, big, 5000))) > 0;)
      MUST(write(fd, big, count));
  });
  int client = MUST(socket(AF_INET, SOCK_STREAM, IPPROTO_TCP));
  SHOW(connect(client, AT(address)));
  SHOW(connect(client, AT(address)));
  pid_t writer = SPAWN({
    for (size_t i = 0; i < sizeof big; i++)
      big[i] = i % 251;
    MUST(write(client, big, sizeof big));
    MUST(shutdown(client, SHUT_WR));
  });
  SHOW(recv(client, big, sizeof big, MSG_WAITALL));
  for (size_t i = 0; i < sizeof big; i++)
    if (big[i] != (char)(i % 251))
      errx(1, "byte %zu is wrong", i);
  SHOW(read(client, &byte, 1));
  join(writer);
  join(child);

  client = MUST(socket(AF_INET, SOCK_STREAM, 0));
  MUST(connect(client, AT(address)));
  show_events("a listener with a caller", server, POLLIN);
  socklen_t length = sizeof seen;
  int accepted =
      MUST(accept4(server, (struct sockaddr *)&seen, &length, SOCK_NONBLOCK | SOCK_CLOEXEC));
  MUST(getsockname(client, (struct sockaddr *)&own, &length));
  SAY("the client is %s, as it thinks: %d", inet_ntoa(seen.sin_addr), !memcmp(&seen, &own, length));
  MUST(getpeername(client, (struct sockaddr *)&seen, &length));
  SHOW(seen.sin_port == address.sin_port);
  SHOW(fcntl(accepted, F_GETFD));
  SHOW(read(accepted, &byte, 1));
  SHOW(S_ISSOCK(stat_of(accepted).st_mode));
  SHOW(lseek(accepted, 0, SEEK_SET));
}

static void refusals(void) {
  struct sockaddr_in address;
  int deaf = bound_socket(SOCK_STREAM, &address), fd = MUST(socket(AF_INET, SOCK_STREAM, 0));
  show_events("a new socket", fd, 0);
  SHOW(read(fd, &byte, 1));
  SHOW(send(fd, "x", 1, MSG_NOSIGNAL));
  SHOW(shutdown(fd, SHUT_RDWR));
  SHOW(accept(deaf, NULL, NULL));
  SHOW(bind(fd, AT(address)));
  SHOW(bind(deaf, AT(address)));
  SHOW(connect(fd, AT(address)));

  fd = MUST(socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0));
  SHOW(connect(fd, AT(address)));
  show_events("refused", fd, POLLOUT);
  SAY("SO_ERROR: %s", errno_name(option(fd, SOL_SOCKET, SO_ERROR)));
  SHOW(option(fd, SOL_SOCKET, SO_ERROR));

  MUST(listen(deaf, 0));
  int first = MUST(socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0));
  SHOW(connect(first, AT(address)));
  show_events("connected", first, POLLOUT);
  SHOW(connect(first, AT(address)));
  SHOW(connect(first, AT(address)));
  show_events("a full backlog", deaf, POLLIN);
  int second = MUST(socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0));
  SHOW(connect(second, AT(address)));
  SHOW(connect(second, AT(address)));
  show_events("behind it", second, 0);
  MUST(accept(deaf, NULL, NULL));
  show_events("admitted", second, POLLOUT);
  show_events("the backlog again", deaf, POLLIN);
  close(deaf);
  show_events("never accepted", second, POLLIN);
  SHOW(read(second, &byte, 1));
}

static void endings(void) {
  Pair pair = tcp_pair();
  put(pair.near, "last words");
  SHOW(shutdown(pair.near, SHUT_WR));
  show_events("half closed", pair.far, POLLRDHUP);
  SHOW(recv(pair.far, big, 4, MSG_PEEK));
  SHOW(recv(pair.far, big, 100, MSG_WAITALL));
  SHOW(read(pair.far, &byte, 1));
  put(pair.far, "a reply");
  show_read("the other way", pair.near, 100);

  pair = tcp_pair();
  close(pair.far);
  show_events("closed", pair.near, POLLIN);
  SHOW(write(pair.near, "x", 1));
  show_events("written to", pair.near, POLLHUP);
  SHOW(read(pair.near, &byte, 1));
  SHOW(send(pair.near, "x", 1, MSG_NOSIGNAL));
  reap("a writer", SPAWN(put(pair.near, "x")));
  reap("a sender", SPAWN(send(pair.near, "x", 1, 0)));

  pair = tcp_pair();
  put(pair.near, "unread");
  show_events("with input", pair.far, POLLIN);
  close(pair.far);
  show_events("reset", pair.near, POLLIN);
  SHOW(read(pair.near, &byte, 1));
  SHOW(read(pair.near, &byte, 1));
  SHOW(getpeername(pair.near, (struct sockaddr *)big, &(socklen_t){16}));

  pair = tcp_pair();
  MUST(setsockopt(pair.far, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger)));
  close(pair.far);
  SHOW(read(pair.near, &byte, 1));
}

// Datagrams keep their bounds and their senders, and a connected socket hears of a closed port.
static void datagrams(void) {
  static char text[70000];
  struct sockaddr_in address, source, other;
  int server = bound_socket(SOCK_DGRAM, &address), client = MUST(socket(AF_INET, SOCK_DGRAM, 0));
  show_events("idle", server, 0);
  SHOW(send(client, "x", 1, 0));
  SHOW(listen(server, 1));
  SHOW(recv(server, text, 1, MSG_DONTWAIT));
  SHOW(sendto(client, text, 65508, 0, AT(address)));
  SHOW(sendto(client, "first", 5, 0, AT(address)));
  SHOW(sendto(client, "", 0, 0, AT(address)));
  SHOW(sendto(client, "a long one", 10, 0, AT(address)));
  SHOW(sendto(client, text, 65507, 0, AT(address)));
  socklen_t length = sizeof source;
  SHOW(recvfrom(server, text, 100, 0, (struct sockaddr *)&source, &length));
  SAY("from %s, in %d bytes", inet_ntoa(source.sin_addr), length);
  SHOW(recv(server, text, 100, 0));
  SHOW(recv(server, text, 2, MSG_PEEK | MSG_TRUNC));
  struct msghdr message = {.msg_iov = (struct iovec[]){{text, 2}, {text + 2, 4}}, .msg_iovlen = 2};
  SHOW(recvmsg(server, &message, 0));
  SAY("%.6s, truncated: %d", text, message.msg_flags == MSG_TRUNC);
  SHOW(read(server, text, sizeof text));
  SHOW(sendto(server, "reply", 5, 0, AT(source)));
  show_read("the client", client, 100);

  int stranger = bound_socket(SOCK_DGRAM, &other);
  SHOW(bind(MUST(socket(AF_INET, SOCK_DGRAM, 0)), AT(other)));
  SHOW(connect(client, AT(address)));
  SHOW(sendto(stranger, "ignored", 7, 0, AT(source)));
  SHOW(sendto(server, "heard", 5, 0, AT(source)));
  show_read("connected", client, 100);

  // A full buffer drops datagrams, and does not hold the sender up.
  MUST(set_option(server, SOL_SOCKET, SO_RCVBUF, 4096));
  for (int i = 0; i < 100; i++)
    MUST(write(client, text, 1000));
  int received = 0;
  while (recv(server, text, 1000, MSG_DONTWAIT) == 1000)
    received++;
  SHOW(received > 0 && received < 100);

  // The port stays ours, but answers only its peer.
  MUST(connect(server, AT(other)));
  SHOW(send(client, "x", 1, 0));
  SHOW(recv(client, text, 1, 0));
  SHOW(recv(client, text, 1, MSG_DONTWAIT));
  SHOW(connect(client, &(struct sockaddr){.sa_family = AF_UNSPEC}, sizeof(struct sockaddr)));
  SHOW(send(client, "x", 1, 0));
}

int main(void) {
  echo_server();
  refusals();
  endings();
  datagrams();
}
