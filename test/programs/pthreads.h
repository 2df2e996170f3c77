// Helpers for the tests of threads. Include this in place of check.h.
#pragma once

#include "check.h"
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdint.h>

// Prints a call that returns an error number, with the name of that.
#define TRY(call) SAY("%s: %s", #call, result_name(call))

// Such a call that is not under test. Its failure ends the program.
#define OK(call) ok(#call, (call))

static inline const char *result_name(int error) {
  return error ? errno_name(error) : "0";
}

static inline void ok(const char *call, int error) {
  if (error)
    errx(1, "%s: %s", call, errno_name(error));
}

static inline pthread_t start(void *(*routine)(void *), void *argument) {
  pthread_t thread;
  OK(pthread_create(&thread, NULL, routine, argument));
  return thread;
}

static inline void *finish(pthread_t thread) {
  void *result;
  OK(pthread_join(thread, &result));
  return result;
}

static inline void *in_thread(void *(*routine)(void *), void *argument) {
  return finish(start(routine, argument));
}

// Runs `count` threads at once, each with its index.
static inline void in_threads(int count, void *(*routine)(void *)) {
  pthread_t threads[count];
  for (intptr_t i = 0; i < count; i++)
    threads[i] = start(routine, (void *)i);
  for (int i = 0; i < count; i++)
    finish(threads[i]);
}

static inline void await_count(atomic_int *counter, int wanted) {
  while (*counter < wanted)
    sched_yield();
}

// A deadline that is about to pass. It lasts until the thread's next call.
static inline const struct timespec *soon(clockid_t clock) {
  static _Thread_local struct timespec time;
  MUST(clock_gettime(clock, &time));
  time.tv_nsec += 2000000;
  time.tv_sec += time.tv_nsec / 1000000000;
  time.tv_nsec %= 1000000000;
  return &time;
}

static inline void init_mutex(pthread_mutex_t *mutex, int type, int robustness) {
  pthread_mutexattr_t attributes;
  OK(pthread_mutexattr_init(&attributes));
  OK(pthread_mutexattr_settype(&attributes, type));
  OK(pthread_mutexattr_setrobust(&attributes, robustness));
  OK(pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED));
  OK(pthread_mutex_init(mutex, &attributes));
}
