// What a shell does for `seq 3 | sort -r`.
#include <err.h>
#include <sys/wait.h>
#include <unistd.h>

// Starts a program with one end of the pipe as its descriptor `fd`.
static void start(int ends[2], int fd, char *program,
                  char *argument) {
  if (fork() != 0)
    return;
  dup2(ends[fd], fd);
  close(ends[0]);
  close(ends[1]);
  execlp(program, program, argument, (char *)NULL);
  err(127, "%s", program);
}

int main(void) {
  int ends[2];
  if (pipe(ends) < 0)
    err(1, "pipe");
  start(ends, STDOUT_FILENO, "seq", "3");
  start(ends, STDIN_FILENO, "sort", "-r");

  // sort sees the end of its input only when every write end is
  // closed, ours included.
  close(ends[0]);
  close(ends[1]);
  while (wait(NULL) > 0) {
  }
}
