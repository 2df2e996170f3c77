// The threads of <threads.h>.
#include "c11.h"
#include <pthread.h>
#include <stdint.h>

int thrd_create(thrd_t *thread, thrd_start_t routine, void *argument) {
  // The cast is safe because an int and a pointer are both i32 in wasm.
  return c11_result(pthread_create(thread, NULL, (void *(*)(void *))(void *)routine, argument));
}

void thrd_exit(int result) {
  pthread_exit((void *)(intptr_t)result);
}

int thrd_join(thrd_t thread, int *result) {
  void *value;
  int error = pthread_join(thread, &value);
  if (!error && result)
    *result = (intptr_t)value;
  return c11_result(error);
}

int thrd_detach(thrd_t thread) {
  return c11_result(pthread_detach(thread));
}

thrd_t thrd_current(void) {
  return pthread_self();
}

int(thrd_equal)(thrd_t a, thrd_t b) {
  return a == b;
}

void thrd_yield(void) {
  sched_yield();
}
