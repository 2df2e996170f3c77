// GNU's error(3): "program: message: reason" on stderr.
#include <errno.h>
#include <error.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

unsigned error_message_count;
int error_one_per_line;
void (*error_print_progname)(void);

static void start_message(const char *separator) {
  fflush(stdout);
  if (error_print_progname)
    error_print_progname();
  else
    fprintf(stderr, "%s%s", program_invocation_name, separator);
}

static void finish_message(int status, int number, const char *format, va_list arguments) {
  vfprintf(stderr, format, arguments);
  fprintf(stderr, "%s%s\n", number ? ": " : "", number ? strerror(number) : "");
  fflush(stderr);
  error_message_count++;
  if (status)
    exit(status);
}

// The symbol is weak, since many programs define an `error` of their own.
__attribute__((weak)) void error(int status, int number, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  start_message(": ");
  finish_message(status, number, format, arguments);
  va_end(arguments);
}

void error_at_line(int status, int number, const char *file, unsigned line, const char *format,
                   ...) {
  static const char *last_file;
  static unsigned last_line;
  if (error_one_per_line) {
    if (file && last_file && line == last_line && strcmp(file, last_file) == 0)
      return;
    last_file = file;
    last_line = line;
  }
  va_list arguments;
  va_start(arguments, format);
  start_message(":");
  if (file)
    fprintf(stderr, "%s:%u:", file, line);
  fputc(' ', stderr);
  finish_message(status, number, format, arguments);
  va_end(arguments);
}
