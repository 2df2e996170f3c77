#include "thread.h"

// While the routine runs, the state is FIRST_RUNNING plus __fork_generation. If the generation is
// an ancestor's, the thread that ran the routine does not exist in this process, so the next caller
// runs the routine again.
enum { NOT_RUN, DONE, FIRST_RUNNING };

static void settle(atomic_uint *state, unsigned outcome) {
  *state = outcome;
  __sys_futex_wake(state, EVERYONE);
}

static void undo(void *state) {
  settle(state, NOT_RUN);
}

int pthread_once(pthread_once_t *once, void (*routine)(void)) {
  atomic_uint *state = (atomic_uint *)once;
  for (unsigned seen; (seen = *state) != DONE;) {
    unsigned running = FIRST_RUNNING + __fork_generation;
    if (seen == running) {
      __futex_wait(state, running, NO_DEADLINE, FOR_ONCE);
    } else if (swap_if(state, seen, running)) {
      pthread_cleanup_push(undo, state);
      routine();
      pthread_cleanup_pop(false);
      settle(state, DONE);
    }
  }
  return 0;
}
