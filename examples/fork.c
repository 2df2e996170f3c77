// One call, two returns: fork gives 0 to the new process, and its
// pid to the old one.
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(void) {
  // The child gets a copy of anything still buffered, and would
  // print it again.
  fflush(stdout);

  pid_t child = fork();
  switch (child) {
  case -1:
    err(EXIT_FAILURE, "fork");
  case 0:
    puts("Hello from the child.");
    exit(EXIT_SUCCESS);
  default:
    // The parent does not wait, so the two lines may come in either
    // order.
    printf("Hello from the parent of process %d.\n", child);
    return EXIT_SUCCESS;
  }
}
