#include "checked.h"
#include <sys/socket.h>

int socket(int family, int type, int protocol) {
  return checked(__sys_socket(family, type, protocol));
}

int socketpair(int family, int type, int protocol, int fds[2]) {
  return checked(__sys_socketpair(family, type, protocol, fds));
}

int bind(int fd, const struct sockaddr *address, socklen_t length) {
  return checked(__sys_bind(fd, address, length));
}

int connect(int fd, const struct sockaddr *address, socklen_t length) {
  __test_cancel();
  return checked(__sys_connect(fd, address, length));
}

int listen(int fd, int backlog) {
  return checked(__sys_listen(fd, backlog));
}

int accept4(int fd, struct sockaddr *address, socklen_t *length, int flags) {
  __test_cancel();
  return checked(__sys_accept4(fd, address, length, flags));
}

int accept(int fd, struct sockaddr *address, socklen_t *length) {
  return accept4(fd, address, length, 0);
}

int shutdown(int fd, int how) {
  return checked(__sys_shutdown(fd, how));
}

int getsockname(int fd, struct sockaddr *address, socklen_t *length) {
  return checked(__sys_getsockname(fd, address, length));
}

int getpeername(int fd, struct sockaddr *address, socklen_t *length) {
  return checked(__sys_getpeername(fd, address, length));
}

int getsockopt(int fd, int level, int name, void *value, socklen_t *length) {
  return checked(__sys_getsockopt(fd, level, name, value, length));
}

int setsockopt(int fd, int level, int name, const void *value, socklen_t length) {
  return checked(__sys_setsockopt(fd, level, name, value, length));
}
