// Socket options, and bad arguments.
#include "sockets.h"
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

// The two arguments that name an address.
static int option(int fd, int level, int name) {
  int value;
  return getsockopt(fd, level, name, &value, &(socklen_t){sizeof value}) < 0 ? -1 : value;
}

static int set_option(int fd, int level, int name, int value) {
  return setsockopt(fd, level, name, &value, sizeof value);
}

static void timeouts(void) {
  static char text[1 << 20];
  struct timeval brief = {0, 20000}, seen;
  int ends[2];
  MUST(socketpair(AF_UNIX, SOCK_STREAM, 0, ends));
  MUST(setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &brief, sizeof brief));
  MUST(setsockopt(ends[0], SOL_SOCKET, SO_SNDTIMEO, &brief, sizeof brief));
  MUST(getsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &seen, &(socklen_t){sizeof seen}));
  SHOW(seen.tv_usec);
  SHOW(recv(ends[0], text, 1, 0));
  SHOW(read(ends[0], text, 1));
  put(ends[1], "part");
  SHOW(recv(ends[0], text, 10, MSG_WAITALL));
  SHOW(send(ends[0], text, sizeof text, 0) > 0);
  SHOW(send(ends[0], text, sizeof text, 0));
  brief.tv_usec = 1000000;
  SHOW(setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &brief, sizeof brief));
}

static void sharing(int name) {
  struct sockaddr_in address = loopback(0);
  int first = MUST(socket(AF_INET, SOCK_STREAM, 0)), second = MUST(socket(AF_INET, SOCK_STREAM, 0));
  MUST(set_option(first, SOL_SOCKET, name, 1));
  MUST(bind(first, AT(address)));
  MUST(getsockname(first, (struct sockaddr *)&address, &(socklen_t){sizeof address}));
  SHOW(bind(second, AT(address)));
  MUST(set_option(second, SOL_SOCKET, name, 1));
  SHOW(bind(second, AT(address)));
  SHOW(listen(first, 1));
  SHOW(listen(second, 1));
  SHOW(option(first, SOL_SOCKET, SO_ACCEPTCONN));
}

int main(void) {
  int fd = MUST(socket(AF_INET, SOCK_STREAM, 0)), fds[2];
  SHOW(option(fd, SOL_SOCKET, SO_TYPE) == SOCK_STREAM);
  SHOW(option(fd, SOL_SOCKET, SO_DOMAIN) == AF_INET);
  SHOW(option(fd, SOL_SOCKET, SO_PROTOCOL));
  SHOW(set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 7));
  SHOW(option(fd, SOL_SOCKET, SO_KEEPALIVE));
  SHOW(set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1));
  SHOW(option(fd, IPPROTO_TCP, TCP_NODELAY));
  SHOW(set_option(fd, SOL_SOCKET, SO_SNDBUF, 10000));
  SHOW(option(fd, SOL_SOCKET, SO_SNDBUF));
  SHOW(set_option(fd, SOL_SOCKET, SO_TYPE, 1));
  SHOW(option(fd, SOL_SOCKET, 9999));
  SHOW(setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, "", 1));
  sharing(SO_REUSEADDR);
  sharing(SO_REUSEPORT);
  timeouts();

  void *wild = escape((void *)0xf0000000);
  struct sockaddr_in address = loopback(0);
  SHOW(socket(999, SOCK_STREAM, 0));
  SHOW(socket(AF_INET, SOCK_STREAM | 0x100, 0));
  SHOW(socket(AF_INET, SOCK_STREAM, IPPROTO_UDP));
  SHOW(socketpair(AF_INET, SOCK_STREAM, 0, fds));
  SHOW(socketpair(AF_UNIX, SOCK_STREAM, 0, wild));
  SHOW(listen(99, 1));
  SHOW(listen(STDOUT_FILENO, 1));
  SHOW(bind(fd, wild, sizeof address));
  SHOW(bind(fd, (struct sockaddr *)&address, 4));
  SHOW(getsockname(fd, wild, &(socklen_t){16}));
  SHOW(getsockname(fd, (struct sockaddr *)&address, &(socklen_t){-1}));
  SHOW(setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, wild, 4));
  SHOW(accept4(fd, NULL, NULL, 1));
  int ends[2];
  MUST(socketpair(AF_UNIX, SOCK_STREAM, 0, ends));
  SHOW(shutdown(ends[0], 3));
  SHOW(send(ends[0], wild, 1, 0));
  SHOW(sendmsg(ends[0], wild, 0));
  put(ends[0], "kept");
  SHOW(recv(ends[1], wild, 4, 0));
  show_read("afterwards", ends[1], 100);
}
