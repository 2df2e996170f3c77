#include "lib/files.h"

enum { DIFFERENT = 1, TROUBLE = 2 };

static bool lists_all, is_silent;

static FILE *open_operand(const char *path) {
  FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "r");
  if (!file && is_silent)
    exit(TROUBLE);
  if (!file)
    die("%s", path);
  return file;
}

static int next_byte(FILE *file, const char *path) {
  int byte = getc(file);
  if (byte == EOF && ferror(file))
    die("%s", path);
  return byte;
}

static void compare(char **paths, FILE *first, FILE *second) {
  for (long long position = 1, line = 1;; position++) {
    int a = next_byte(first, paths[0]), b = next_byte(second, paths[1]);
    if (a == b) {
      if (a == EOF)
        return;
      line += a == '\n';
      continue;
    }
    exit_status = DIFFERENT;
    if (is_silent)
      return;
    if (a == EOF || b == EOF) {
      flush_stdout();
      fprintf(stderr, "cmp: EOF on %s after byte %lld\n", paths[b == EOF], position - 1);
      return;
    }
    if (!lists_all) {
      printf("%s %s differ: char %lld, line %lld\n", paths[0], paths[1], position, line);
      return;
    }
    printf("%lld %3o %3o\n", position, a, b);
  }
}

static void run(void) {
  for (int option; (option = next_option());)
    *(option == 'l' ? &lists_all : &is_silent) = true;
  if (lists_all && is_silent)
    show_usage();
  char **given = operands(1, 2);
  char *paths[] = {given[0], given[1] ? given[1] : "-"};
  FILE *first = open_operand(paths[0]), *second = open_operand(paths[1]);
  if (first != second)
    compare(paths, first, second);
}

const Tool cmp_tool = {"cmp", run, "ls", "[-l | -s] FILE [FILE]", TROUBLE};
