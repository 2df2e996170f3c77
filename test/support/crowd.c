// Usage: crowd COUNT. Has that many children alive at once, then checks that each kept its state.
#include "check.h"

int main(int argc, char **argv) {
  int count = argc > 1 ? atoi(argv[1]) : 0;
  Pipe arrived = new_pipe(), gate = new_pipe();
  pid_t *children = calloc(count, sizeof *children);
  for (int i = 0; i < count; i++)
    children[i] = SPAWN(put(arrived.writer, "x"), await_close(gate), _exit(i % 256));

  // Each child has run and is blocked at the gate.
  for (int i = 0; i < count; i++)
    await_byte(arrived);
  int alive = 0, intact = 0, status;
  for (int i = 0; i < count; i++)
    alive += waitpid(children[i], NULL, WNOHANG) == 0;

  close(gate.writer);
  for (int i = 0; i < count; i++) {
    MUST(waitpid(children[i], &status, 0));
    intact += WIFEXITED(status) && WEXITSTATUS(status) == i % 256;
  }
  SAY("%d alive, %d intact", alive, intact);
}
