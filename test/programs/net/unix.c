// AF_UNIX sockets of the three types, in pairs and by name, and the descriptors that they pass.
#include "sockets.h"
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>

// The two arguments that name an address.
typedef union {
  struct cmsghdr header;
  char bytes[CMSG_SPACE(4 * sizeof(int))];
} Control;

static ssize_t send_fds(int fd, const char *text, int count, const int *fds) {
  Control control = {{.cmsg_len = CMSG_LEN(count * sizeof(int)),
                      .cmsg_level = SOL_SOCKET,
                      .cmsg_type = SCM_RIGHTS}};
  memcpy(control.bytes + CMSG_LEN(0), fds, count * sizeof(int));
  struct iovec buffer = {(void *)text, strlen(text)};
  struct msghdr message = {.msg_iov = &buffer,
                           .msg_iovlen = 1,
                           .msg_control = &control,
                           .msg_controllen = CMSG_SPACE(count * sizeof(int))};
  return sendmsg(fd, &message, 0);
}

static char text[1000];

static void pairs(void) {
  Pair pair = unix_pair(SOCK_STREAM);
  put(pair.near, "one ");
  put(pair.near, "two");
  show_read("a stream", pair.far, 100);
  MUST(shutdown(pair.far, SHUT_RD));
  SHOW(send(pair.near, "x", 1, MSG_NOSIGNAL));
  put(pair.far, "unread");
  close(pair.near);
  show_events("reset", pair.far, 0);
  SHOW(read(pair.far, text, 1));
  SHOW(read(pair.far, text, 1));

  pair = unix_pair(SOCK_SEQPACKET);
  put(pair.near, "one");
  put(pair.near, "two");
  close(pair.near);
  show_read("a packet", pair.far, 2);
  show_read("the next", pair.far, 100);
  show_read("the end", pair.far, 100);
  SHOW(send(pair.far, "x", 1, MSG_NOSIGNAL));

  for (int type = SOCK_STREAM; type <= SOCK_DGRAM; type++) {
    pair = unix_pair(type);
    while (send(pair.near, text, sizeof text, MSG_DONTWAIT) > 0) {
    }
    SAY("full: %s", errno_name(errno));
    show_events("the sender", pair.near, 0);
    pid_t reader = SPAWN(while (recv(pair.far, text, sizeof text, MSG_DONTWAIT) > 0));
    MUST(poll(&(struct pollfd){pair.near, POLLOUT, 0}, 1, -1));
    join(reader);
    close(pair.far);
    SHOW(send(pair.near, "x", 1, MSG_NOSIGNAL));
  }
  SHOW(send(pair.near, "x", 1, MSG_NOSIGNAL));
}

static void connections(void) {
  struct sockaddr_un name = {AF_UNIX, "stream"}, plain = {AF_UNIX, "plain"}, seen;
  int server = MUST(socket(AF_UNIX, SOCK_STREAM, 0)),
      client = MUST(socket(AF_UNIX, SOCK_STREAM, 0));
  SHOW(connect(client, AT(name)));
  SHOW(listen(server, 0));
  SHOW(bind(server, AT(name)));
  SHOW(bind(client, AT(name)));
  SHOW(connect(client, AT(name)));
  SHOW(listen(server, 0));
  SHOW(open("stream", O_RDONLY));
  struct stat status;
  MUST(stat("stream", &status));
  SHOW(S_ISSOCK(status.st_mode));
  new_file("plain", "");
  SHOW(connect(client, AT(plain)));
  SHOW(connect(MUST(socket(AF_UNIX, SOCK_SEQPACKET, 0)), AT(name)));
  SHOW(connect(client, AT(name)));
  SHOW(connect(MUST(socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0)), AT(name)));

  // The backlog is full, so this one waits.
  pid_t child = SPAWN({
    int fd = MUST(socket(AF_UNIX, SOCK_STREAM, 0));
    MUST(connect(fd, AT(name)));
    put(fd, "from the child");
  });
  socklen_t length = sizeof seen;
  MUST(accept(server, (struct sockaddr *)&seen, &length));
  SAY("an unnamed client has %d bytes of address", length);
  int accepted = MUST(accept(server, NULL, NULL));
  show_read("the second", accepted, 100);
  struct ucred peer;
  MUST(getsockopt(accepted, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}));
  SHOW(peer.pid == child && peer.uid == getuid() && peer.gid == getgid());
  join(child);
  length = sizeof seen;
  MUST(getpeername(client, (struct sockaddr *)&seen, &length));
  SAY("the server is %s, in %d bytes", seen.sun_path, length);
  close(server);
  SHOW(connect(MUST(socket(AF_UNIX, SOCK_STREAM, 0)), AT(name)));
  SHOW(unlink("stream"));
}

static void datagrams(void) {
  struct sockaddr_un name = {AF_UNIX, "datagram"}, abstract = {AF_UNIX, ""}, seen;
  sprintf(abstract.sun_path + 1, "forkbox-test-%d", getpid());
  int server = MUST(socket(AF_UNIX, SOCK_DGRAM, 0)), client = MUST(socket(AF_UNIX, SOCK_DGRAM, 0));
  MUST(bind(server, AT(name)));
  SHOW(bind(client, AT(abstract)));
  SHOW(bind(MUST(socket(AF_UNIX, SOCK_DGRAM, 0)), AT(abstract)));
  SHOW(send(client, "x", 1, 0));
  SHOW(sendto(client, "question", 8, 0, AT(name)));
  socklen_t length = sizeof seen;
  SHOW(recvfrom(server, text, sizeof text, 0, (struct sockaddr *)&seen, &length));
  SHOW(sendto(server, "answer", 6, 0, (struct sockaddr *)&seen, length));
  show_read("the client", client, 100);

  // Nothing is lost, however far the sender runs ahead.
  pid_t child = SPAWN(for (int i = 0; i < 1000; i++) MUST(sendto(client, text, 1000, 0, AT(name))));
  for (int i = 0; i < 1000; i++)
    MUST(read(server, text, sizeof text));
  join(child);
  close(client);
  SHOW(sendto(server, "x", 1, 0, AT(abstract)));
}

// Gives the first descriptor that came, or -1.
static int receive_fds(int fd, int room, int flags) {
  Control control;
  struct iovec buffer = {text, sizeof text};
  struct msghdr message = {.msg_iov = &buffer,
                           .msg_iovlen = 1,
                           .msg_control = &control,
                           .msg_controllen = CMSG_LEN(room * sizeof(int))};
  int length = MUST(recvmsg(fd, &message, flags)), count = 0, first = -1;
  for (struct cmsghdr *c = CMSG_FIRSTHDR(&message); c; c = CMSG_NXTHDR(&message, c)) {
    count += (c->cmsg_len - CMSG_LEN(0)) / sizeof(int);
    memcpy(&first, CMSG_DATA(c), sizeof first);
  }
  SAY("\"%.*s\" with %d descriptors%s", length, text, count,
      message.msg_flags & MSG_CTRUNC ? ", cut short" : "");
  return first;
}

// SCM_RIGHTS passes open files, which stay open while they are on their way.
static void descriptors(void) {
  Pair pair = unix_pair(SOCK_STREAM);
  join(SPAWN({
    int file = new_file("file", "skipped, kept");
    MUST(lseek(file, 9, SEEK_SET));
    put(pair.near, "before ");
    MUST(send_fds(pair.near, "with", 1, &file));
    put(pair.near, "after");
  }));
  int file = receive_fds(pair.far, 4, MSG_CMSG_CLOEXEC);
  receive_fds(pair.far, 4, 0);
  show_read("the file", file, 100);
  SHOW(fcntl(file, F_GETFD));
  SHOW(send_fds(pair.near, "x", 1, (int[]){99}));

  Pipe lost = new_pipe();
  MUST(send_fds(pair.near, "two", 2, (int[]){file, lost.writer}));
  close(lost.writer);
  show_events("a pipe with its writer in flight", lost.reader, 0);
  receive_fds(pair.far, 1, 0);
  show_events("with no room for that", lost.reader, 0);

  Pair datagrams = unix_pair(SOCK_DGRAM), passed = unix_pair(SOCK_STREAM);
  MUST(send_fds(datagrams.near, "a socket", 1, &passed.far));
  close(passed.far);
  put(passed.near, "sent meanwhile");
  int peeked = receive_fds(datagrams.far, 4, MSG_PEEK);
  show_read("the socket", peeked, 100);
  close(peeked);
  show_events("still in flight", passed.near, 0);
  close(datagrams.far);
  show_events("its carrier closed", passed.near, 0);
}

int main(void) {
  pairs();
  connections();
  datagrams();
  descriptors();
}
