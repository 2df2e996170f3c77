// A program is linked against libraries, one of which needs another.
// @library counter
// @library doubler -lcounter
// @library needy
// @flags -ldoubler -lcounter -lneedy
#include "check.h"

extern int counter;
int next(void), twice_next(void), ask_a_child(void), needs_program(void);

static int *volatile pointer = &counter;
static int (*volatile function)(void) = next;

int from_program(int value) {
  return 2 * value;
}

__attribute__((constructor)) static void construct(void) {
  SAY("program: constructor sees %d", counter);
}

int main(void) {
  SHOW(next());
  SHOW(twice_next());
  *pointer += 5;
  SHOW(function());
  SHOW(ask_a_child());
  SHOW(needs_program());
}
