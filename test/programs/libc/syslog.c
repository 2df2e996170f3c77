// @forkbox-only Linux would write to its own log, and has no getprogname
#include "check.h"
#include <syslog.h>

int main(void) {
  MUST(dup2(STDOUT_FILENO, STDERR_FILENO));
  setprogname("dir/name");
  syslog(LOG_INFO, "from %s", getprogname());

  openlog("tag", 0, LOG_USER);
  setlogmask(LOG_UPTO(LOG_INFO));
  errno = EPIPE;
  syslog(LOG_ERR, "%d: %m", 1);
  syslog(LOG_DEBUG, "masked");
  syslog(LOG_DAEMON | LOG_INFO, "one newline\n");
  closelog();
}
