#include "names.h"
#include <errno.h>
#include <fcntl.h>
#include <pty.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Closes what has been opened, and keeps the errno of the failure.
static int abandon(int master, int slave) {
  int error = errno;
  close(master);
  close(slave);
  errno = error;
  return -1;
}

int openpty(int *master_out, int *slave_out, char *name_out, const struct termios *modes,
            const struct winsize *size) {
  char name[NAME_SIZE];
  int master = posix_openpt(O_RDWR | O_NOCTTY);
  if (master < 0)
    return -1;
  if (unlockpt(master) < 0 || ptsname_r(master, name, sizeof name) != 0)
    return abandon(master, -1);
  int slave = open(name, O_RDWR | O_NOCTTY);
  if (slave < 0 || (modes && tcsetattr(slave, TCSANOW, modes) < 0) ||
      (size && tcsetwinsize(slave, size) < 0))
    return abandon(master, slave);
  *master_out = master;
  *slave_out = slave;
  if (name_out)
    strcpy(name_out, name);
  return 0;
}

int login_tty(int fd) {
  // setsid fails if the caller already leads a session, but then there is nothing to do.
  setsid();
  if (ioctl(fd, TIOCSCTTY, 0) < 0)
    return -1;
  for (int standard = STDIN_FILENO; standard <= STDERR_FILENO; standard++)
    if (dup2(fd, standard) < 0)
      return -1;
  if (fd > STDERR_FILENO)
    close(fd);
  return 0;
}

pid_t forkpty(int *master_out, char *name, const struct termios *modes,
              const struct winsize *size) {
  int master, slave;
  if (openpty(&master, &slave, name, modes, size) < 0)
    return -1;
  pid_t child = fork();
  if (child < 0)
    return abandon(master, slave);
  if (child == 0) {
    close(master);
    if (login_tty(slave) < 0)
      _exit(1);
  } else {
    close(slave);
    *master_out = master;
  }
  return child;
}
