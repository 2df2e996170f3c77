// main with three parameters, constructors, the program's name, and long double.
#include <err.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

extern char **environ;

__attribute__((constructor)) static void before(void) {
  puts("constructor");
}

int main(int argc, char **argv, char **envp) {
  printf("%d arguments, then %s\n", argc, argv[argc] ? "more" : "NULL");
  printf("envp is environ: %d, has HOME: %d\n", envp == environ, getenv("HOME") != NULL);
  printf("%.3Lf, %s, %s\n", 1.0L / 8, strsignal(SIGSEGV), strsignal(99));
  fflush(stdout);

  dup2(1, 2);
  errno = ENOENT;
  warn("file %d", 1);
  warn(NULL);
  errx(0, "done");
}
