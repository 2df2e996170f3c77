// Makes the calls that its arguments name, four numbers to a call, and never waits. Most make no
// sense. None may hurt the kernel, or leave anything behind.
#include "check.h"
#include <netinet/in.h>
#include <poll.h>
#include <sys/event.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/un.h>

#define PICK(number, ...)                                                                          \
  ((int[]){__VA_ARGS__})[(number) % (sizeof((int[]){__VA_ARGS__}) / sizeof(int))]

static char bytes[1 << 19];
static const struct timespec now;

static int descriptor(unsigned number) {
  return 3 + number % 8;
}

static int size(unsigned number) {
  return PICK(number, 0, 1, 7, 16, 300, 70000, sizeof bytes, 1 << 30, -1);
}

// One of a few names, in the socket's own family.
static struct sockaddr *name_for(int fd, unsigned number) {
  static struct sockaddr_un name;
  int family = AF_UNSPEC;
  getsockopt(fd, SOL_SOCKET, SO_DOMAIN, &family, &(socklen_t){sizeof family});
  name = (struct sockaddr_un){number % 16 ? family : AF_UNSPEC, {0, 'a' + number % 2}};
  if (family == AF_INET)
    ((struct sockaddr_in *)&name)->sin_port = htons(2000 + number % 2);
  return (struct sockaddr *)&name;
}

static void transfer(int fd, int sends, unsigned b, unsigned c) {
  struct {
    struct cmsghdr header;
    int fds[2];
  } control = {{CMSG_LEN(c % 9), SOL_SOCKET, SCM_RIGHTS}, {descriptor(b / 16), descriptor(c / 16)}};
  struct iovec buffers[] = {{bytes, c % 3}, {bytes, size(b)}};
  struct msghdr message = {c % 2 ? name_for(fd, b) : NULL, 16, buffers, 2, &control,
                           b % 2 * sizeof control,         0};
  if (sends)
    sendmsg(fd, &message, 0);
  else
    recvmsg(fd, &message,
            PICK(c / 8, 0, 0, MSG_PEEK, MSG_WAITALL, MSG_PEEK | MSG_WAITALL, MSG_TRUNC));
}

static void watch(int queue, unsigned b, unsigned c) {
  struct kevent change, events[3];
  EV_SET(&change, descriptor(b), PICK(b / 8, -1, -1, -2, -5, -6, -7, 0),
         c % 4 ? EV_ADD | (c & 0xf8) : c & 0xff, PICK(c / 8, 0, 0, 0, 1, 8, 16, NOTE_EXIT), size(c),
         NULL);
  kevent(queue, &change, 1, events, c % 4, &now);
}

static void perform(unsigned call, unsigned a, unsigned b, unsigned c) {
  int fd = descriptor(a), type = PICK(b, SOCK_STREAM, SOCK_DGRAM, SOCK_SEQPACKET) | SOCK_NONBLOCK;
  switch (call) {
  case 0:
    socket(PICK(a, AF_UNIX, AF_INET), type, 0);
    break;
  case 1:
    socketpair(AF_UNIX, type, 0, (int[2]){0});
    break;
  case 2:
    bind(fd, name_for(fd, b), 16);
    listen(fd, PICK(c, 0, 1, -1));
    break;
  case 3:
    connect(fd, name_for(fd, b), 16);
    break;
  case 4:
    accept4(fd, (struct sockaddr *)bytes, &(socklen_t){size(b)}, SOCK_NONBLOCK);
    break;
  case 5:
  case 6:
  case 7:
    transfer(fd, call < 7, b, c);
    break;
  case 8:
    close(fd);
    break;
  case 9:
    shutdown(fd, b % 4);
    break;
  case 10:
    setsockopt(fd, SOL_SOCKET, b % 22, (int[4]){size(c), c % 2, size(b)}, 16);
    getsockopt(fd, SOL_SOCKET, c % 40, bytes, &(socklen_t){size(b)});
    break;
  case 11:
    dup2(b % 2 ? kqueue() : descriptor(c), fd);
    break;
  case 12:
  case 13:
    watch(fd, b, c);
    break;
  default:
    poll(&(struct pollfd){fd, b, 0}, 1, 0);
    pselect(size(c), &(fd_set){{b}}, &(fd_set){{c}}, NULL, &now, NULL);
  }
}

int main(int argc, char **argv) {
  signal(SIGPIPE, SIG_IGN);
  for (int i = 1; i + 3 < argc; i += 4)
    perform(atoi(argv[i]), atoi(argv[i + 1]), atoi(argv[i + 2]), atoi(argv[i + 3]));
}
