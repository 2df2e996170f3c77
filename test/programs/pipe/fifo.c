// Opening a FIFO waits for the other end.
#include "check.h"
#include <poll.h>
#include <sys/ioctl.h>

static void ignore(int signal) {
  (void)signal;
}

int main(void) {
  SHOW(mkfifo("fifo", 0600));
  SHOW(mkfifo("fifo", 0600));
  SHOW(open("fifo", O_WRONLY | O_NONBLOCK));

  // Whichever comes first, and even if the writer is gone before the reader runs.
  for (int round = 0; round < 2; round++) {
    pid_t writer = SPAWN(put(MUST(open("fifo", O_WRONLY)), "hello"));
    usleep(round * 10000);
    int fd = MUST(open("fifo", O_RDONLY));
    join(writer);
    int waiting;
    SHOW(ioctl(fd, FIONREAD, &waiting) ?: waiting);
    show_read("first", fd, 99);
    show_read("then", fd, 99);
    MUST(close(fd));
  }

  struct pollfd reader = {MUST(open("fifo", O_RDONLY | O_NONBLOCK)), POLLIN, 0};
  SHOW(poll(&reader, 1, 0));
  MUST(close(open("fifo", O_WRONLY)));
  SHOW(poll(&reader, 1, 0) == 1 && reader.revents == POLLHUP);
  MUST(close(reader.fd));

  // A reader that is killed or interrupted while it waits leaves nothing behind.
  pid_t killed = SPAWN(open("fifo", O_RDONLY));
  usleep(10000);
  MUST(kill(killed, SIGKILL));
  reap("reader", killed);
  MUST(sigaction(SIGUSR1, &(struct sigaction){.sa_handler = ignore}, NULL));
  pid_t pest = SPAWN(while (kill(getppid(), SIGUSR1) == 0) usleep(1000));
  SHOW(open("fifo", O_RDONLY));
  signal(SIGUSR1, SIG_IGN);
  MUST(kill(pest, SIGKILL));
  SHOW(open("fifo", O_WRONLY | O_NONBLOCK));

  int both = MUST(open("fifo", O_RDWR));
  SHOW(both == reader.fd);
  put(both, "to itself");
  show_read("both ends", both, 99);
  SHOW(lseek(both, 0, SEEK_SET));
}
