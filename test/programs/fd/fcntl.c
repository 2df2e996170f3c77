// fcntl duplicates from a given number up, and changes status flags but not the access mode.
#include "check.h"

int main(void) {
  int fd = MUST(open("file", O_WRONLY | O_CREAT, 0644));
  SHOW(fcntl(fd, F_DUPFD, 30));
  SHOW(fcntl(fd, F_DUPFD, 30));
  SHOW(fcntl(fd, F_DUPFD, -1));

  SHOW((fcntl(fd, F_GETFL) & O_APPEND) != 0);
  SHOW(fcntl(30, F_SETFL, O_APPEND | O_RDWR));
  SHOW((fcntl(fd, F_GETFL) & O_APPEND) != 0);
  SHOW((fcntl(fd, F_GETFL) & O_ACCMODE) == O_WRONLY);
  SHOW(fcntl(fd, F_SETFL, 0));
  SHOW((fcntl(31, F_GETFL) & O_APPEND) != 0);

  SHOW(fcntl(fd, 12345, 0));
  SHOW(fcntl(99, F_GETFD));
}
