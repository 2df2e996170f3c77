#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

static pid_t get_id(int fd, unsigned long request) {
  pid_t id;
  return ioctl(fd, request, &id) < 0 ? -1 : id;
}

pid_t tcgetpgrp(int fd) {
  return get_id(fd, TIOCGPGRP);
}

pid_t tcgetsid(int fd) {
  return get_id(fd, TIOCGSID);
}

int tcsetpgrp(int fd, pid_t group) {
  return ioctl(fd, TIOCSPGRP, &group);
}
