#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>

static int control_master(int master, unsigned long request) {
  int value = 0;
  int result = ioctl(master, request, &value);
  if (result < 0 && errno == ENOTTY)
    errno = EINVAL;
  return result;
}

int posix_openpt(int flags) {
  return open("/dev/ptmx", flags);
}

// The slave belongs to the caller from the start, so this only checks that `master` is a pty
// master.
int grantpt(int master) {
  return control_master(master, TIOCGPTN);
}

int unlockpt(int master) {
  return control_master(master, TIOCSPTLCK);
}
