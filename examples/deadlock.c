// The classic mistake with a pipe: the reader keeps a write end
// open, so it never sees the end of the file, and its parent waits
// for it for ever. Linux would hang. forkbox notices.
#include <sys/wait.h>
#include <unistd.h>

int main(void) {
  int ends[2];
  pipe(ends);
  if (fork() == 0) {
    // The fix is to call close(ends[1]) here.
    char byte;
    while (read(ends[0], &byte, 1) > 0)
      write(STDOUT_FILENO, &byte, 1);
    return 0;
  }
  write(ends[1], "Hello.\n", 7);
  close(ends[1]);
  wait(NULL);
}
