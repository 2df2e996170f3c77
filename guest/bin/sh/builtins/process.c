// The built-ins that show and set attributes of the shell's process.
#include "builtins/builtins.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <sys/resource.h>
#include <sys/stat.h>

enum { ALL_PERMISSIONS = 0777, EVERYONE = 0111 };

static int shift_of(char who) {
  return who == 'u' ? 6 : who == 'g' ? 3 : 0;
}

// The bits that one letter after +, - or = stands for, in all of user, group and other.
static int permission_bits(char letter, int allowed) {
  if (is_one_of(letter, "ugo"))
    return (allowed >> shift_of(letter) & 7) * EVERYONE;
  if (letter == 'X')
    return allowed & EVERYONE ? EVERYONE : 0;
  return (letter == 'r' ? 4 : letter == 'w' ? 2 : letter == 'x') * EVERYONE;
}

// Applies a mode like u=rwx,go-w to the permissions that the mask allows. Returns -1 if it is bad.
static int apply_symbolic(const char *mode, int allowed) {
  do {
    int who = 0;
    for (; is_one_of(*mode, "ugoa"); mode++)
      who |= *mode == 'a' ? ALL_PERMISSIONS : 7 << shift_of(*mode);
    who = who ? who : ALL_PERMISSIONS;
    if (!is_one_of(*mode, "+-="))
      return -1;
    while (is_one_of(*mode, "+-=")) {
      char operation = *mode++;
      int bits = 0;
      for (; is_one_of(*mode, "rwxXstugo"); mode++)
        bits |= permission_bits(*mode, allowed) & who;
      if (operation == '=')
        allowed &= ~who;
      allowed = operation == '-' ? allowed & ~bits : allowed | bits;
    }
  } while (*mode++ == ',');
  return mode[-1] ? -1 : allowed;
}

static void print_symbolic(int allowed) {
  for (const char *who = "ugo"; *who; who++) {
    int bits = allowed >> shift_of(*who);
    printf("%c=%s%s%s%c", *who, bits & 4 ? "r" : "", bits & 2 ? "w" : "", bits & 1 ? "x" : "",
           who[1] ? ',' : '\n');
  }
}

int umask_builtin(UNUSED int argc, char **argv) {
  struct arguments arguments = arguments_of(argv);
  bool is_symbolic = false;
  for (int option; (option = next_option(&arguments, "S")); is_symbolic = true) {
    if (option == BAD_OPTION)
      return STATUS_ERROR;
  }
  mode_t mask = umask(0);
  umask(mask);
  int allowed = ~mask & ALL_PERMISSIONS;
  const char *mode = *arguments.rest;
  if (!mode) {
    if (is_symbolic)
      print_symbolic(allowed);
    else
      printf("%04o\n", (unsigned)mask);
    return 0;
  }
  bool is_octal = *mode && !mode[strspn(mode, "01234567")];
  allowed =
      is_octal ? (int)(~strtoul(mode, NULL, 8) & ALL_PERMISSIONS) : apply_symbolic(mode, allowed);
  if (allowed < 0) {
    complain("umask: %s: invalid mode", mode);
    return STATUS_ERROR;
  }
  umask(~allowed & ALL_PERMISSIONS);
  return 0;
}

static const struct limit {
  char letter;
  int resource;
  unsigned unit;
  const char *description;
} limits[] = {
    {'f', RLIMIT_FSIZE, 512, "file size (blocks)"},
    {'c', RLIMIT_CORE, 512, "core size (blocks)"},
    {'d', RLIMIT_DATA, 1024, "data (KiB)"},
    {'n', RLIMIT_NOFILE, 1, "open files"},
    {'s', RLIMIT_STACK, 1024, "stack (KiB)"},
    {'t', RLIMIT_CPU, 1, "CPU time (seconds)"},
    {'u', RLIMIT_NPROC, 1, "processes"},
    {'v', RLIMIT_AS, 1024, "memory (KiB)"},
};

static void print_limit(const struct limit *limit, bool is_hard) {
  struct rlimit values;
  getrlimit(limit->resource, &values);
  rlim_t value = is_hard ? values.rlim_max : values.rlim_cur;
  puts(value == RLIM_INFINITY ? "unlimited" : format_integer(value / limit->unit));
}

static int set_limit(const struct limit *limit, const char *text, bool sets_soft, bool sets_hard) {
  rlim_t value = RLIM_INFINITY;
  if (!equal(text, "unlimited")) {
    char *end;
    uintmax_t count = strtoumax(text, &end, 10);
    if (!isdigit((unsigned char)*text) || *end || count >= RLIM_INFINITY / limit->unit) {
      complain("ulimit: %s: invalid limit", text);
      return STATUS_ERROR;
    }
    value = count * limit->unit;
  }
  struct rlimit values;
  getrlimit(limit->resource, &values);
  values.rlim_cur = sets_soft ? value : values.rlim_cur;
  values.rlim_max = sets_hard ? value : values.rlim_max;
  if (setrlimit(limit->resource, &values) == 0)
    return 0;
  complain("ulimit: %s", strerror(errno));
  return STATUS_ERROR;
}

int ulimit_builtin(UNUSED int argc, char **argv) {
  struct arguments arguments = arguments_of(argv);
  const struct limit *limit = limits;
  bool hard = false, soft = false, all = false;
  for (int option; (option = next_option(&arguments, "HSacdfnstuv"));) {
    if (option == BAD_OPTION)
      return STATUS_ERROR;
    hard |= option == 'H';
    soft |= option == 'S';
    all |= option == 'a';
    for (size_t i = 0; i < COUNT(limits); i++)
      limit = limits[i].letter == option ? &limits[i] : limit;
  }
  if (all) {
    for (limit = limits; limit < limits + COUNT(limits); limit++) {
      printf("-%c %-20s", limit->letter, limit->description);
      print_limit(limit, hard);
    }
  } else if (*arguments.rest) {
    return set_limit(limit, *arguments.rest, soft || !hard, hard || !soft);
  } else {
    print_limit(limit, hard);
  }
  return 0;
}

static void print_time(struct timeval time, char ending) {
  printf("%dm%d.%06ds%c", (int)(time.tv_sec / 60), (int)(time.tv_sec % 60), (int)time.tv_usec,
         ending);
}

static void print_usage(int whose) {
  struct rusage usage;
  getrusage(whose, &usage);
  print_time(usage.ru_utime, ' ');
  print_time(usage.ru_stime, '\n');
}

int times_builtin(UNUSED int argc, UNUSED char **argv) {
  print_usage(RUSAGE_SELF);
  print_usage(RUSAGE_CHILDREN);
  return 0;
}
