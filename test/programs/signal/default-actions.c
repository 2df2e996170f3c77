// By default most signals terminate, and a few are ignored.
#include "check.h"

static void send(int signal) {
  Pipe gate = new_pipe();
  pid_t child = SPAWN(await_close(gate));
  MUST(kill(child, signal));
  close(gate.writer);
  close(gate.reader);
  char name[32];
  snprintf(name, sizeof name, "signal %d", signal);
  reap(name, child);
}

int main(void) {
  int terminating[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGABRT, SIGKILL, SIGUSR1,
                       SIGSEGV, SIGUSR2, SIGPIPE, SIGALRM, SIGTERM};
  int harmless[] = {0, SIGCHLD, SIGCONT, SIGURG, SIGWINCH};
  for (size_t i = 0; i < sizeof terminating / sizeof(int); i++)
    send(terminating[i]);
  for (size_t i = 0; i < sizeof harmless / sizeof(int); i++)
    send(harmless[i]);
  SAY("%s, %s, %s", strsignal(SIGKILL), strsignal(SIGSEGV), strsignal(SIGPIPE));
}
