// The child starts with the caller's memory, and later writes on either side are private.
#include "check.h"

static int global = 1;

int main(void) {
  volatile int local = 2;
  int *heap = escape(malloc(sizeof *heap));
  *heap = 3;
  Pipe gate = new_pipe();

  pid_t child = SPAWN({
    await_byte(gate);
    SAY("child after the parent wrote: %d %d %d", global, local, *heap);
    global = 100, local = 200, *heap = 300;
    SAY("child after its own writes: %d %d %d", global, local, *heap);
  });
  global = 10, local = 20, *heap = 30;
  put(gate.writer, "x");
  join(child);
  SAY("parent: %d %d %d", global, local, *heap);
}
