// Each exec function passes its arguments and environment, and a failed one changes nothing.
#include "processes.h"

static void report(int argc, char **argv, char **envp) {
  for (int i = 0; i < argc; i++)
    printf("[%s]", argv[i]);
  for (char **entry = envp; *entry; entry++)
    printf(" {%s}", *entry);
  SAY("%s", argv[argc] == NULL && envp == environ ? "" : " malformed");
}

static void failures(char *self) {
  char **args = STRINGS("name", "unreachable");
  int kept = MUST(open("/dev/null", O_RDONLY | O_CLOEXEC));
  handle(SIGUSR1, do_nothing, 0);
  install_text("text", "neither a program nor a script\n", 0755);
  install_text("empty", "", 0755);
  install_copy("truncated", self, 0755);
  MUST(truncate("truncated", 20));
  install_copy("forbidden", self, 0644);
  install_copy("others-only", self, 0655);
  MUST(symlink("loop", "loop"));
  SHOW(execv("missing", args));
  SHOW(execv("", args));
  SHOW(execv(".", args));
  SHOW(execv("/dev/null", args));
  SHOW(execv("text", args));
  SHOW(execv("text/below", args));
  SHOW(execv("empty", args));
  SHOW(execv("truncated", args));
  SHOW(execv("forbidden", args));
  SHOW(execv("others-only", args));
  SHOW(execv("loop", args));
  SHOW(fexecve(99, args, environ) == -1 && (errno == EBADF || errno == EINVAL));
  SHOW(fexecve(open("forbidden", O_RDONLY), args, environ));

  static char word[100000], *words[101];
  memset(word, 'w', sizeof word - 1);
  for (int i = 0; i < 100; i++)
    words[i] = word;
  SHOW(execv(self, words));
  SHOW(execve(self, args, words));
  SHOW(is_open(kept));
  SAY("SIGUSR1 is still %s", disposition(SIGUSR1));
}

static void many_arguments(char *self) {
  static char *words[20001] = {"name", "count"};
  for (int i = 2; i < 20000; i++)
    words[i] = "0123456789";
  join(SPAWN(MUST(execv(self, words))));
}

int main(int argc, char **argv, char **envp) {
  if (argc > 1) {
    if (strcmp(argv[1], "count") == 0)
      SAY("%d arguments, the last is %s", argc, argv[argc - 1]);
    else if (strcmp(argv[1], "again") == 0 && atoi(argv[2]) < 200) {
      char next[16];
      snprintf(next, sizeof next, "%d", atoi(argv[2]) + 1);
      MUST(execl(argv[0], argv[0], "again", next, NULL));
    } else if (strcmp(argv[1], "again") == 0)
      return atoi(argv[2]);
    else
      report(argc, argv, envp);
    return 0;
  }
  char *self = argv[0], **given = STRINGS("A=1", "no equals sign", "A=2", "B=");
  install_copy("copy", self, 0755);
  environ = STRINGS("PATH=.");
  join(SPAWN(MUST(execl(self, "any name", "execl", "", "two words", NULL))));
  join(SPAWN(MUST(execle(self, "", "execle", NULL, given))));
  join(SPAWN(MUST(execlp("copy", "-login", "execlp", NULL))));
  join(SPAWN(setenv("NEW", "value", 1), MUST(execv("copy", STRINGS("name", "execv")))));
  join(SPAWN(MUST(execve(self, STRINGS("name", "execve"), (char *[]){NULL}))));
  join(SPAWN(MUST(execvp("copy", STRINGS("name", "execvp")))));
  join(SPAWN(MUST(execvpe("copy", STRINGS("name", "execvpe"), STRINGS("PATH=/nowhere")))));
  MUST(symlink("copy", "link"));
  MUST(chmod("copy", 0100));
  join(SPAWN(MUST(execl("link", "name", "unreadable, through a link", NULL))));
  MUST(chmod("copy", 0700));
  int program = MUST(open("copy", O_RDONLY | O_CLOEXEC));
  MUST(lseek(program, 100, SEEK_SET));
  MUST(unlink("copy"));
  join(SPAWN(MUST(fexecve(program, STRINGS("name", "fexecve, unlinked"), given))));
  join(SPAWN(atexit(abort), printf("lost"), MUST(execl(self, "name", "no flush", NULL))));
  many_arguments(self);
  reap("a chain of execs", SPAWN(MUST(execl(self, self, "again", "0", NULL))));
  failures(self);
}
