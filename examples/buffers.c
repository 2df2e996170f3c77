// printf only fills a buffer, and fork copies that with the rest of
// the memory. So text that was printed once, before the fork, comes
// out twice.
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void) {
  printf("Flushed before the fork.\n");
  fflush(stdout);

  printf("Still in the buffer, ");
  if (fork() == 0) {
    printf("says the child.\n");
    return 0;
  }
  wait(NULL);
  printf("says the parent.\n");
}
