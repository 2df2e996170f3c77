// A fork bomb. Never run this outside forkbox! Here it meets the
// machine's limit on processes, and one signal to its process group
// ends it.
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int main(void) {
  int reports[2], error;
  pipe(reports);
  pid_t bomb = fork();
  if (bomb == 0) {
    setpgid(0, 0);
    for (;;)
      if (fork() < 0)
        write(reports[1], &errno, sizeof errno);
  }

  read(reports[0], &error, sizeof error);
  printf("fork has begun to fail: %s\n", strerror(error));
  kill(-bomb, SIGKILL);
  printf("The bomb is defused.\n");
}
