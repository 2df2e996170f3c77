#include "commands.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>

// The shell reports a death by signal N as this plus N.
enum { STATUS_SIGNALED = 128, STATUS_USAGE = 2 };

static int usage(void) {
  fputs("usage: kill [-s SIGNAL | -SIGNAL] PID...\n       kill -l [STATUS...]\n", stderr);
  return STATUS_USAGE;
}

static int unknown_signal(const char *text) {
  fprintf(stderr, "kill: %s: no such signal\n", text);
  return STATUS_USAGE;
}

static bool parse_int(const char *text, int *value) {
  char *end;
  intmax_t wide = strtoimax(text, &end, 10);
  *value = (int)wide;
  return end != text && !*end && *value == wide;
}

static int list_signals(char **operands) {
  for (int number = 1; !*operands && number <= SIGRTMAX; number++) {
    if (signal_name(number))
      puts(signal_name(number));
  }
  for (; *operands; operands++) {
    int number;
    bool numeric = parse_int(*operands, &number);
    if (!numeric)
      number = signal_number(*operands);
    else if (number > STATUS_SIGNALED)
      number -= STATUS_SIGNALED;
    if (!signal_name(number))
      return flush_output("kill", unknown_signal(*operands));
    if (numeric)
      puts(signal_name(number));
    else
      printf("%d\n", number);
  }
  return flush_output("kill", 0);
}

int kill_main(int argc, char **argv) {
  if (argc < 2)
    return usage();
  char **next = argv + 1;
  if (strcmp(*next, "-l") == 0)
    return list_signals(next + 1);

  const char *name = "TERM";
  if (strcmp(*next, "-s") == 0) {
    if (argc < 3)
      return usage();
    name = next[1];
    next += 2;
  } else if (**next == '-' && strcmp(*next, "--") != 0) {
    name = *next++ + 1;
  }
  int number = signal_number(name);
  if (number < 0)
    return unknown_signal(name);
  if (*next && strcmp(*next, "--") == 0)
    next++;
  if (!*next)
    return usage();

  int status = 0;
  for (; *next; next++) {
    int pid;
    bool valid = parse_int(*next, &pid);
    if (!valid || kill(pid, number) != 0) {
      fprintf(stderr, "kill: %s: %s\n", *next, valid ? strerror(errno) : "not a process id");
      status = 1;
    }
  }
  return status;
}
