#include "checked.h"
#include <errno.h>
#include <forkbox/abi/kernel_keys.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>

int tcgetattr(int fd, struct termios *modes) {
  if (ioctl(fd, TCGETS, modes) < 0)
    return -1;
  memset(modes->c_cc + KERNEL_KEYS, 0, NCCS - KERNEL_KEYS);
  return 0;
}

int tcsetattr(int fd, int when, const struct termios *modes) {
  if (when < TCSANOW || when > TCSAFLUSH) {
    errno = EINVAL;
    return -1;
  }
  return ioctl(fd, TCSETS + when, modes);
}

int tcgetwinsize(int fd, struct winsize *size) {
  return ioctl(fd, TIOCGWINSZ, size);
}

int tcsetwinsize(int fd, const struct winsize *size) {
  return ioctl(fd, TIOCSWINSZ, size);
}

int tcdrain(int fd) {
  __test_cancel();
  return ioctl(fd, TCSBRK, 1);
}

int tcsendbreak(int fd, int duration) {
  (void)duration;
  return ioctl(fd, TCSBRK, 0);
}

int tcflow(int fd, int action) {
  return ioctl(fd, TCXONC, action);
}

int tcflush(int fd, int queues) {
  return ioctl(fd, TCFLSH, queues);
}
