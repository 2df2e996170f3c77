#include "tool.h"
#include <stdarg.h>

int exit_status;

static void fail(void) {
  exit_status = tool->failure ? tool->failure : 1;
}

// Prints the message with a single write, so that messages from the tools of a pipeline do not mix.
static void report(const char *reason, const char *format, va_list values) {
  char *message;
  int length = vasprintf(&message, format, values);
  fflush(stdout);
  char *line;
  if (length >= 0 && asprintf(&line, "%s: %s%s%s\n", tool->name, message, reason ? ": " : "",
                              reason ? reason : "") >= 0) {
    fputs(line, stderr);
    free(line);
  } else {
    fprintf(stderr, "%s: out of memory\n", tool->name);
  }
  if (length >= 0)
    free(message);
  fail();
}

#define REPORT(reason)                                                                             \
  va_list values;                                                                                  \
  va_start(values, format);                                                                        \
  report(reason, format, values);                                                                  \
  va_end(values)

void complain(const char *format, ...) {
  REPORT(strerror(errno));
}

void object(const char *format, ...) {
  REPORT(NULL);
}

void die(const char *format, ...) {
  REPORT(strerror(errno));
  exit(exit_status);
}

void refuse(const char *format, ...) {
  REPORT(NULL);
  exit(exit_status);
}

void show_usage(void) {
  fprintf(stderr, "usage: %s %s\n", tool->name, tool->usage);
  fail();
  exit(exit_status);
}

bool confirm(const char *format, ...) {
  va_list values;
  va_start(values, format);
  fflush(stdout);
  fprintf(stderr, "%s: ", tool->name);
  vfprintf(stderr, format, values);
  va_end(values);
  fputs("? ", stderr);

  Buffer answer = {0};
  bool agrees = read_line(stdin, &answer) && (*answer.bytes == 'y' || *answer.bytes == 'Y');
  free(answer.bytes);
  return agrees;
}
