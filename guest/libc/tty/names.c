#include "names.h"
#include <errno.h>
#include <forkbox/abi/terminal_device.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

// The functions below that fill a buffer return 0 or an error number, and set errno too.
static int copy_name(const char *name, char *buffer, size_t size) {
  if (strlen(name) >= size)
    return errno = ERANGE;
  strcpy(buffer, name);
  return 0;
}

static int copy_pts_name(unsigned index, char *buffer, size_t size) {
  char name[NAME_SIZE];
  snprintf(name, sizeof name, "/dev/pts/%u", index);
  return copy_name(name, buffer, size);
}

int ttyname_r(int fd, char *buffer, size_t size) {
  struct stat status;
  if (!isatty(fd) || fstat(fd, &status) < 0)
    return errno;
  if (status.st_rdev == TTY_NUMBER)
    return copy_name("/dev/tty", buffer, size);
  if (status.st_rdev == PTMX_NUMBER)
    return copy_name("/dev/ptmx", buffer, size);
  return copy_pts_name(status.st_rdev - FIRST_PTS_NUMBER, buffer, size);
}

int ptsname_r(int master, char *buffer, size_t size) {
  unsigned index;
  return ioctl(master, TIOCGPTN, &index) < 0 ? errno : copy_pts_name(index, buffer, size);
}

char *ttyname(int fd) {
  static char name[NAME_SIZE];
  return ttyname_r(fd, name, sizeof name) ? NULL : name;
}

char *ptsname(int master) {
  static char name[NAME_SIZE];
  return ptsname_r(master, name, sizeof name) ? NULL : name;
}

char *ctermid(char *buffer) {
  static char name[L_ctermid];
  return strcpy(buffer ? buffer : name, "/dev/tty");
}
