// Close-on-exec belongs to one descriptor: it is set on request, and never copied by dup.
#include "check.h"

static int marked(int fd) {
  return MUST(fcntl(fd, F_GETFD)) == FD_CLOEXEC;
}

int main(void) {
  int fd = MUST(open("/dev/null", O_RDONLY | O_CLOEXEC));
  SHOW(marked(fd));
  SHOW(marked(dup(fd)));
  SHOW(marked(dup2(fd, fd)));
  SHOW(marked(dup3(fd, 10, O_CLOEXEC)));
  SHOW(marked(dup2(fd, 10)));
  SHOW(marked(fcntl(fd, F_DUPFD, 0)));
  SHOW(marked(fcntl(fd, F_DUPFD_CLOEXEC, 0)));
  SHOW(fcntl(fd, F_SETFD, 0));
  SHOW(marked(fd));

  Pipe ends;
  MUST(pipe2(ends.fds, O_CLOEXEC));
  SHOW(marked(ends.reader) && marked(ends.writer));
  close(ends.reader);
  SHOW(marked(open("/dev/null", O_RDONLY)));
}
