// The rest of libc locks its data through these hooks, so that a program without threads links no
// thread code.
#pragma once

#include <stdatomic.h>
#include <stdio.h>

// A recursive lock. It identifies its owner by the address of the thread's record, not by the
// thread's id, so the thread that forks still owns its locks in the child.
struct lock {
  atomic_uint word;
  unsigned depth;
};

// To avoid deadlock, a thread that needs several of these locks takes them in this order.
extern struct lock __exit_lock;
extern struct lock __stream_list_lock;
// Guards the states of threads, and the lists of atexit and pthread_atfork.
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

// Each of these functions is null unless the program links the code that needs it.
__attribute__((weak)) void __become_only_thread(void);
__attribute__((weak)) void __run_key_destructors(void);
__attribute__((weak)) void __run_thread_local_destructors(void);
