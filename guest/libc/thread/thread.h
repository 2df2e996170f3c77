// What libc knows of a thread. The record is a thread-local variable, and pthread_t its address.
#pragma once

#include "checked.h"
#include "futex.h"
#include "hooks.h"
#include <pthread.h>
#include <signal.h>

enum {
  // The first of the two signals that libc reserves for itself.
  SIGCANCEL = SIGSYS + 1,
  THREAD_NAME_SIZE = 16,
  LIVE_THREAD = 0x74687264,
};

// What a pthread_attr_t holds.
struct __attribute__((may_alias)) attributes {
  char *stack; // Its lowest address, or null if libc is to allocate it
  size_t stack_size, guard_size;
  int detach_state, inherit_scheduling, policy, priority;
};

struct __pthread {
  // Holds LIVE_THREAD until the record is freed. This catches most uses of a stale pthread_t.
  unsigned mark;
  // The kernel's id for the thread. In the first thread it is 0 until id_of_self is first called.
  int id;
  // The kernel clears this once the thread has left its stack for good.
  atomic_uint is_running;
  void *(*routine)(void *);
  void *argument, *result;
  // The allocation that holds this record, and usually the stack. Null for the first thread.
  void *block;
  struct attributes attributes;
  char name[THREAD_NAME_SIZE];

  // __registry_lock guards the next three fields.
  bool has_exited;
  pthread_t joiner, next_finished;

  atomic_bool is_cancelled, ignores_cancel, cancels_at_once;
  struct __cleanup *cleanups;
  // How many of libc's own locks the thread holds. Asynchronous cancellation is put off until this
  // is 0.
  atomic_uint locks_held;

  struct key_value *key_values;
  // The kernel walks this list when the thread ends.
  struct robust_node *robust_mutexes;
  bool has_robust_list;

  // The innermost stream that a call of stdio has locked.
  FILE *stream;
  // The unbuffered stream that printf is writing to, and the buffer that it had before.
  FILE *unbuffered_stream;
  unsigned char *own_buffer;
};

// The number of threads that have not called pthread_exit.
extern atomic_uint __thread_count;
// How many forks lie between the start of the program and this process.
extern unsigned __fork_generation;

static inline int id_of_self(pthread_t self) {
  return self->id ?: (self->id = __sys_gettid());
}

static inline bool is_thread(pthread_t thread) {
  return thread && thread->mark == LIVE_THREAD;
}

// The kernel's id, or 0 if the thread has ended.
static inline int id_of_thread(pthread_t thread) {
  if (thread == pthread_self())
    return id_of_self(thread);
  return is_thread(thread) && thread->is_running ? thread->id : 0;
}

void __lock(struct lock *);
int __lock_until(struct lock *, struct deadline);
bool __try_lock(struct lock *);
void __unlock(struct lock *);
pthread_t __lock_owner(const struct lock *);

// Frees the detached threads that have ended. The caller holds __registry_lock.
void __free_finished_threads(void);
// Unlocks the streams of the stdio calls that the caller will not return to.
__attribute__((weak)) void __abandon_streams(void);
// Turns libc's locks on, by setting __threads. pthread_create calls this.
void __start_locking(void);
// Like pthread_mutex_unlock, for a caller that is about to sleep and so need not yield.
int __release_mutex(pthread_mutex_t *);
