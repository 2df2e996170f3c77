// Helpers for the programs about sockets. Include this first.
#pragma once
#include "check.h"

#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>

#define AT(address) (struct sockaddr *)&(address), sizeof(address)

typedef union {
  int fds[2];
  struct {
    int near, far;
  };
} Pair;

static inline Pair unix_pair(int type) {
  Pair pair;
  MUST(socketpair(AF_UNIX, type, 0, pair.fds));
  return pair;
}

static inline struct sockaddr_in loopback(int port) {
  return (struct sockaddr_in){
      .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

// Waits for `awaited`, unless that is 0, and prints all that holds.
static inline void show_events(const char *what, int fd, short awaited) {
  if (awaited)
    MUST(poll(&(struct pollfd){fd, awaited, 0}, 1, -1));
  struct pollfd entry = {fd, POLLIN | POLLOUT | POLLRDHUP, 0};
  MUST(poll(&entry, 1, 0));
  int found = entry.revents;
  SAY("%s:%s%s%s%s%s", what, found & POLLIN ? " IN" : "", found & POLLOUT ? " OUT" : "",
      found & POLLRDHUP ? " RDHUP" : "", found & POLLHUP ? " HUP" : "",
      found & POLLERR ? " ERR" : "");
}
