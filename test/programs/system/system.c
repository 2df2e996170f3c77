// system runs /bin/sh, for which this program stands in.
// @uid 0
#include "../check.h"

static const char *disposition(int number) {
  struct sigaction action;
  MUST(sigaction(number, NULL, &action));
  return action.sa_handler == SIG_IGN ? "ignored" : "default";
}

int main(int argc, char **argv) {
  if (argc > 1) {
    SAY("%s %s %s: SIGINT %s, SIGQUIT %s", argv[0], argv[1], argv[argc - 1], disposition(SIGINT),
        disposition(SIGQUIT));
    MUST(kill(getppid(), SIGINT));
    return 5;
  }
  mkdir("/bin", 0755);
  unlink("/bin/sh");
  SHOW(system(NULL));
  describe_status("no shell", system("true"));

  MUST(symlink(argv[0], "/bin/sh"));
  signal(SIGQUIT, SIG_IGN);
  SHOW(system(NULL));
  describe_status("shell", system("a command"));
  SAY("afterwards SIGINT is %s", disposition(SIGINT));
}
