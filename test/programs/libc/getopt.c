// getopt's order of scanning, and its messages.
#include "check.h"
#include <getopt.h>

static int flag;
static const struct option NAMES[] = {
    {"all", no_argument, NULL, 'a'},
    {"also", required_argument, NULL, 'b'},
    {"colour", optional_argument, NULL, 'c'},
    {"flag", no_argument, &flag, 7},
    {NULL, 0, NULL, 0},
};

typedef enum { SHORT, LONG, LONG_ONLY } Kind;

static void scan(Kind kind, const char *letters, const char *line) {
  char *argv[16] = {"p"}, *words = strdupa(line);
  int argc = 1;
  while ((argv[argc] = strsep(&words, " ")))
    argc++;
  SAY("== %s: %s", letters, line);
  optind = 0;
  for (;;) {
    int index = -1;
    int option =
        kind == SHORT
            ? getopt(argc, argv, letters)
            : (kind == LONG ? getopt_long : getopt_long_only)(argc, argv, letters, NAMES, &index);
    if (option == -1)
      break;
    SAY("%d %s optind %d optopt %d index %d flag %d", option, optarg ? optarg : "-", optind,
        option == '?' || option == ':' ? optopt : 0, index, flag);
  }
  for (int i = 1; i < argc; i++)
    printf("%s%s ", i == optind ? "| " : "", argv[i]);
  SAY("(%d)", optind);
}

int main(void) {
  MUST(dup2(STDOUT_FILENO, STDERR_FILENO));
  scan(SHORT, "ab:c::", "x -ab1 y - -b 2 z -c -c3 w -- -a v");
  scan(SHORT, "ab:", "x -za y -b");
  scan(SHORT, ":ab:", "-z -: -b");
  scan(SHORT, "+a", "-a x -a");
  scan(SHORT, "-a", "x -a y -- z");
  scan(SHORT, "a", "x y --");
  scan(LONG, "ab:", "x --all --also 1 y --als=2 --col --colour=3 --flag -a");
  scan(LONG, "ab:", "--al --none=1 --all=1 --also");
  scan(LONG, ":a", "--also");
  scan(LONG_ONLY, "ab:", "-all -a -col=1 -b2 -zz");
  MUST(setenv("POSIXLY_CORRECT", "1", 1));
  scan(SHORT, "a", "x -a");
}
