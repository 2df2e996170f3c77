// A machine has no logging daemon, so messages go to stderr, as LOG_PERROR asks on Linux.
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

static const char *tag;
static int log_options;
static int log_mask = LOG_UPTO(LOG_DEBUG);

void openlog(const char *name, int options, int facility) {
  (void)facility;
  if (name)
    tag = name;
  log_options = options;
}

void closelog(void) {
  tag = NULL;
}

int setlogmask(int mask) {
  int previous = log_mask;
  if (mask)
    log_mask = mask;
  return previous;
}

void vsyslog(int priority, const char *format, va_list arguments) {
  int saved_errno = errno;
  char *message, pid[sizeof "[2147483647]"] = "";
  int length = log_mask & LOG_MASK(LOG_PRI(priority)) ? vasprintf(&message, format, arguments) : -1;
  if (length >= 0) {
    if (log_options & LOG_PID)
      sprintf(pid, "[%d]", getpid());
    dprintf(STDERR_FILENO, "%s%s: %s%s", tag ? tag : program_invocation_short_name, pid, message,
            length > 0 && message[length - 1] == '\n' ? "" : "\n");
    free(message);
  }
  errno = saved_errno;
}

void syslog(int priority, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsyslog(priority, format, arguments);
  va_end(arguments);
}
