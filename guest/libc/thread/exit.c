// Ending, joining and detaching threads. A thread cannot free the stack that it is running on, so
// another thread frees it later.
#include "thread.h"
#include <stdlib.h>

// The list of detached threads that have exited or are about to, and are not yet freed.
static pthread_t finished;

static bool is_detached(pthread_t thread) {
  return thread->attributes.detach_state == PTHREAD_CREATE_DETACHED;
}

static void free_thread(pthread_t thread) {
  // The store is volatile because the compiler would drop a store to memory that is about to be
  // freed.
  *(volatile unsigned *)&thread->mark = 0;
  free(thread->block);
}

void __free_finished_threads(void) {
  for (pthread_t *link = &finished, thread; (thread = *link);) {
    if (thread->is_running) {
      link = &thread->next_finished;
    } else {
      *link = thread->next_finished;
      free_thread(thread);
    }
  }
}

static void discard_if_unwanted(pthread_t thread) {
  if (thread->has_exited && is_detached(thread)) {
    thread->next_finished = finished;
    finished = thread;
  }
  __free_finished_threads();
}

void pthread_exit(void *result) {
  pthread_t self = pthread_self();
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
  self->result = result;
  if (__abandon_streams)
    __abandon_streams();
  while (self->cleanups)
    __pop_cleanup(self->cleanups, true);
  if (__run_thread_local_destructors)
    __run_thread_local_destructors();
  if (__run_key_destructors)
    __run_key_destructors();

  sigset_t everything = {~0ULL}, mask;
  __sys_sigprocmask(SIG_BLOCK, &everything, &mask);
  if (--__thread_count == 0) {
    // The last thread ends the process. It still counts as running, since the atexit handlers may
    // start and join threads.
    __thread_count = 1;
    __sys_sigprocmask(SIG_SETMASK, &mask, NULL);
    exit(0);
  }

  __lock(&__registry_lock);
  self->has_exited = true;
  discard_if_unwanted(self);
  __unlock(&__registry_lock);
  __sys_thread_exit(&self->is_running);
  __builtin_trap();
}

int pthread_detach(pthread_t thread) {
  __lock(&__registry_lock);
  int error = !is_thread(thread) ? ESRCH : is_detached(thread) || thread->joiner ? EINVAL : 0;
  if (!error) {
    thread->attributes.detach_state = PTHREAD_CREATE_DETACHED;
    discard_if_unwanted(thread);
  }
  __unlock(&__registry_lock);
  return error;
}

static int claim(pthread_t thread) {
  pthread_t self = pthread_self();
  int error = 0;
  __lock(&__registry_lock);
  if (!is_thread(thread))
    error = ESRCH;
  else if (is_detached(thread))
    error = EINVAL;
  else if (thread == self || self->joiner == thread)
    error = EDEADLK;
  else if (thread->joiner)
    error = EINVAL;
  else
    thread->joiner = self;
  __unlock(&__registry_lock);
  return error;
}

static void give_up_claim(void *thread) {
  ((pthread_t)thread)->joiner = NULL;
}

int pthread_timedjoin_np(pthread_t thread, void **result, const struct timespec *time) {
  __test_cancel();
  int error = claim(thread);
  if (error)
    return error;

  pthread_cleanup_push(give_up_claim, thread);
  while (thread->is_running && (error == 0 || error == EINTR))
    error =
        __futex_wait_cancellable(&thread->is_running, 1, (struct deadline){CLOCK_REALTIME, time},
                                 FOR_JOIN | PEER(thread->id));
  if (!thread->is_running)
    error = 0;
  pthread_cleanup_pop(error != 0);
  if (error)
    return error;

  if (result)
    *result = thread->result;
  free_thread(thread);
  return 0;
}

int pthread_join(pthread_t thread, void **result) {
  return pthread_timedjoin_np(thread, result, NULL);
}

int pthread_tryjoin_np(pthread_t thread, void **result) {
  return is_thread(thread) && thread->is_running ? EBUSY : pthread_join(thread, result);
}
