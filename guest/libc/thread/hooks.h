// How the rest of libc guards its data from other threads, without linking any code for threads.
#pragma once

#include <stdatomic.h>
#include <stdio.h>

// A recursive lock. It names its owner by address, so it is still the caller's after a fork.
struct lock {
  atomic_uint word;
  unsigned depth;
};

// Whoever needs several takes them in this order.
extern struct lock __exit_lock;
extern struct lock __stream_list_lock;
// For the states of threads, and the lists of atexit and pthread_atfork.
extern struct lock __registry_lock;
extern struct lock __heap_lock;

struct thread_hooks {
  void (*lock)(struct lock *);
  void (*unlock)(struct lock *);
  FILE *(*enter_stream)(FILE *);
  void (*leave_stream)(FILE *);
  void (*note_unbuffered)(FILE *);
  int (*flush_streams)(void);
  void (*seize_streams)(void);
  void (*before_fork)(void);
  void (*after_fork)(int is_child);
};

// Null until the process first starts a thread.
extern const struct thread_hooks *__threads;

static inline void lock_if_threaded(struct lock *lock) {
  if (__threads)
    __threads->lock(lock);
}

static inline void unlock_if_threaded(struct lock *lock) {
  if (__threads)
    __threads->unlock(lock);
}

// Each of these is linked only if the program has a use for it.
__attribute__((weak)) void __become_only_thread(void);
__attribute__((weak)) void __run_key_destructors(void);
__attribute__((weak)) void __run_thread_local_destructors(void);
