#include "thread.h"

// Any other value means "running", and tells in which process. If that was an ancestor, the thread
// which ran the routine is not here to finish it.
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
