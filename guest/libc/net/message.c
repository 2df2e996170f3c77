#include "checked.h"
#include <sys/socket.h>

ssize_t sendmsg(int fd, const struct msghdr *message, int flags) {
  __test_cancel();
  return checked(__sys_sendmsg(fd, message, flags));
}

ssize_t sendto(int fd, const void *bytes, size_t size, int flags, const struct sockaddr *address,
               socklen_t length) {
  struct iovec buffer = {(void *)bytes, size};
  struct msghdr message = {
      .msg_name = (void *)address, .msg_namelen = length, .msg_iov = &buffer, .msg_iovlen = 1};
  return sendmsg(fd, &message, flags);
}

ssize_t send(int fd, const void *bytes, size_t size, int flags) {
  return sendto(fd, bytes, size, flags, 0, 0);
}

ssize_t recvmsg(int fd, struct msghdr *message, int flags) {
  __test_cancel();
  return checked(__sys_recvmsg(fd, message, flags));
}

ssize_t recvfrom(int fd, void *bytes, size_t size, int flags, struct sockaddr *address,
                 socklen_t *length) {
  if (address && !length)
    return checked(-EFAULT);
  struct iovec buffer = {bytes, size};
  struct msghdr message = {.msg_name = address,
                           .msg_namelen = address ? *length : 0,
                           .msg_iov = &buffer,
                           .msg_iovlen = 1};
  ssize_t result = recvmsg(fd, &message, flags);
  if (result >= 0 && address)
    *length = message.msg_namelen;
  return result;
}

ssize_t recv(int fd, void *bytes, size_t size, int flags) {
  return recvfrom(fd, bytes, size, flags, 0, 0);
}

// The header after `previous`, or the first if that is null. Null if the buffer holds no more.
struct cmsghdr *__control_after(const struct msghdr *message, const struct cmsghdr *previous) {
  char *start = message->msg_control;
  size_t size = message->msg_controllen, offset = 0;
  if (previous) {
    if (previous->cmsg_len < sizeof *previous || previous->cmsg_len > size)
      return 0;
    offset = (const char *)previous - start + CMSG_ALIGN(previous->cmsg_len);
  }
  return offset + sizeof *previous <= size ? (struct cmsghdr *)(start + offset) : 0;
}
