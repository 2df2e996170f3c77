#include "run/run.h"

#include <setjmp.h>
#include <stdarg.h>

// The limit for `descend`. A call of a shell function uses two levels, and one more for each
// compound command around it.
enum { MAX_DEPTH = 4000 };

struct attempt {
  struct attempt *outer;
  struct scope scope;
  int depth;
  struct context context;
  jmp_buf exit;
};

static struct attempt *innermost;
static int depth;

static void report(const char *format, va_list arguments) {
  fprintf(stderr, "%s: ", shell.context.file ? shell.context.file : shell.name);
  if (shell.line > 0 && (shell.context.file || !options[OPTION_INTERACTIVE]))
    fprintf(stderr, "line %d: ", shell.line);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
}

void complain(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  report(format, arguments);
  va_end(arguments);
}

void fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  report(format, arguments);
  va_end(arguments);
  abandon(STATUS_ERROR);
}

void abandon(int status) {
  if (!innermost)
    exit_shell(status);
  shell.status = status;
  // Close the scope before the longjmp, because deferred actions may use variables in the stack
  // frames that it discards.
  scope_close(innermost->scope);
  depth = innermost->depth;
  shell.context = innermost->context;
  longjmp(innermost->exit, 1);
}

bool attempt(void (*action)(void *), void *argument) {
  struct attempt this = {
      .outer = innermost, .scope = scope_open(), .depth = depth, .context = shell.context};
  if (setjmp(this.exit) != 0) {
    innermost = this.outer;
    return false;
  }
  innermost = &this;
  action(argument);
  scope_close(this.scope);
  innermost = this.outer;
  return true;
}

void forget_attempts(void) {
  innermost = NULL;
}

void descend(void) {
  if (depth == MAX_DEPTH) {
    depth = 0; // Leaves room for the EXIT trap.
    fail("nesting or recursion is too deep");
  }
  depth++;
}

void ascend(void) {
  depth--;
}
