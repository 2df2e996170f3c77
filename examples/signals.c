// A signal interrupts a child that is in an endless loop. The first
// has a handler; the second kills.
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static int replies[2];

// A handler may run at any moment, so it keeps to safe calls such
// as write.
static void reply(int signal) {
  char number = signal;
  write(replies[1], &number, 1);
}

int main(void) {
  pipe(replies);
  signal(SIGUSR1, reply); // Before the fork, so that the child is
                          // never without it.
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
