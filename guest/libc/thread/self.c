#include "thread.h"

static _Thread_local struct __pthread self = {.mark = LIVE_THREAD, .is_running = 1};

atomic_uint __thread_count = 1;
unsigned __fork_generation;

pthread_t pthread_self(void) {
  return &self;
}

int pthread_equal(pthread_t a, pthread_t b) {
  return a == b;
}

// Called in the child of a fork. The calling thread has a new id, is the only thread, and holds no
// robust mutex (rules 16 and 18 in docs/fork.md).
void __become_only_thread(void) {
  self.id = __sys_gettid();
  self.joiner = NULL;
  self.robust_mutexes = NULL;
  self.has_robust_list = false;
  __thread_count = 1;
  __fork_generation++;
  if (self.is_cancelled && !self.ignores_cancel)
    __sys_thread_interrupt(self.id, true);
}
