// The built-ins that decide what runs next.
#include "builtins/builtins.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

int true_builtin(UNUSED int argc, UNUSED char **argv) {
  return 0;
}

int false_builtin(UNUSED int argc, UNUSED char **argv) {
  return 1;
}

static int count_or(char **argv, int fallback) {
  int count = argv[1] ? parse_count(argv[1]) : fallback;
  if (count < 0)
    fail("%s: %s: expected a number", argv[0], argv[1]);
  return count;
}

// Implements both `break` and `continue`.
int break_builtin(UNUSED int argc, char **argv) {
  int loops = count_or(argv, 1);
  if (loops == 0)
    fail("%s: the number of loops cannot be 0", argv[0]);
  if (shell.context.loops > 0) {
    shell.flow = equal(argv[0], "break") ? FLOW_BREAK : FLOW_CONTINUE;
    shell.loops_to_leave = loops < shell.context.loops ? loops : shell.context.loops;
  }
  return 0;
}

int return_builtin(UNUSED int argc, char **argv) {
  int status = count_or(argv, shell.status);
  shell.flow = FLOW_RETURN;
  return status;
}

int exit_builtin(UNUSED int argc, char **argv) {
  int status =
      count_or(argv, shell.context.in_trap ? shell.context.status_before_trap : shell.status);
  if (refuses_to_exit())
    return 1;
  exit_shell(status);
}

int eval_builtin(int argc, char **argv) {
  struct text commands = {0};
  for (int i = 1; i < argc; i++) {
    text_add(&commands, i > 1 ? " " : "");
    text_add(&commands, argv[i]);
  }
  return run_string(text_string(&commands), false);
}

int dot_builtin(UNUSED int argc, char **argv) {
  char **operands = operands_of(argv);
  if (!operands || !*operands)
    fail("usage: . FILE");
  const char *path = *operands;
  if (!strchr(path, '/'))
    path = search_path(variable_or("PATH", DEFAULT_PATH), path, R_OK);
  if (!path)
    fail(".: %s: not found in PATH", *operands);
  int status = run_file(path);
  if (status < 0)
    fail(".: %s: %s", path, strerror(errno));
  return status;
}

// run_simple has already made the redirections of `exec` permanent.
int exec_builtin(UNUSED int argc, char **argv) {
  argv += argv[1] && equal(argv[1], "--") ? 2 : 1;
  if (!*argv)
    return 0;
  const char *path = find_program(*argv, NULL);
  if (!path)
    abandon(report_missing(*argv));
  job_control_end();
  signals_release();
  int status = exec_program(path, argv);
  job_control_update();
  abandon(status);
}

static void print_trap(int number, bool even_if_default) {
  const char *action = trap_get(number), *name = signal_name(number);
  if (action || (even_if_default && name && number != SIGKILL && number != SIGSTOP))
    printf("trap -- %s %s\n", action ? quote(action) : "-", name ? name : format_integer(number));
}

int trap_builtin(UNUSED int argc, char **argv) {
  struct arguments arguments = arguments_of(argv);
  bool prints = false;
  for (int option; (option = next_option(&arguments, "p")); prints = true) {
    if (option == BAD_OPTION)
      abandon(STATUS_ERROR);
  }
  char **operands = arguments.rest;
  for (int number = 0; !*operands && number <= SIGRTMAX; number++)
    print_trap(number, prints);

  const char *action = NULL;
  if (!prints && operands[0] && operands[1] && parse_count(operands[0]) < 0)
    action = *operands++;
  int status = 0;
  for (; *operands; operands++) {
    int number = signal_number(*operands);
    if (number < 0) {
      complain("trap: %s: no such signal", *operands);
      status = 1;
    } else if (prints) {
      print_trap(number, true);
    } else {
      trap_set(number, action && equal(action, "-") ? NULL : action);
    }
  }
  return status;
}
