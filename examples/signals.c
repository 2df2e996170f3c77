// Two signals interrupt a child that is in an endless loop. SIGUSR1
// runs a handler, and then SIGTERM kills the child.
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static int replies[2];

// A handler may run at any moment, so it must call only
// async-signal-safe functions, such as write.
static void reply(int signal) {
  char number = signal;
  write(replies[1], &number, 1);
}

int main(void) {
  pipe(replies);
  signal(SIGUSR1, reply); // Set before the fork, so that the child
                          // has the handler from its start.
  pid_t child = fork();
  if (child == 0)
    for (;;) {
    }

  char number;
  kill(child, SIGUSR1);
  read(replies[0], &number, 1);
  printf("The child handled: %s\n", strsignal(number));

  int status;
  kill(child, SIGTERM);
  waitpid(child, &status, 0);
  printf("The child died of: %s\n", strsignal(WTERMSIG(status)));
}
