// Status flags are common to parent and child; closing and close-on-exec are private.
#include "check.h"

int main(void) {
  int plain = new_file("plain", "still open");
  int marked = MUST(open("plain", O_RDONLY | O_CLOEXEC));
  join(SPAWN({
    SHOW(fcntl(marked, F_GETFD) == FD_CLOEXEC);
    MUST(fcntl(marked, F_SETFD, 0));
    MUST(fcntl(plain, F_SETFD, FD_CLOEXEC));
    MUST(fcntl(plain, F_SETFL, O_APPEND | O_NONBLOCK));
    MUST(close(plain));
  }));
  SHOW(fcntl(marked, F_GETFD) == FD_CLOEXEC);
  SHOW(fcntl(plain, F_GETFD));
  SHOW((fcntl(plain, F_GETFL) & O_APPEND) != 0);
  SHOW((fcntl(plain, F_GETFL) & O_NONBLOCK) != 0);
  show_read("parent", plain, 100);
}
