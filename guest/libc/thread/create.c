// A thread lives in one block of the heap: its stack, and above that its thread-local variables.
#include "thread.h"
#include <forkbox/abi/stack_layout.h>
#include <forkbox/abi/thread_settings.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// Each thread's copy of the thread-local variables has the same address as the original modulo
// this number, which preserves their alignment.
enum { LOCALS_ALIGNMENT = 256 };

extern const char __thread_locals_end;

// The first thread uses the linker's block of thread-local variables directly. Their initial values
// are therefore saved before the program runs, for the threads that it creates later.
static char *first_locals, *initial_locals;
static size_t locals_size;

__attribute__((constructor(60))) static void save_initial_locals(void) {
  first_locals = __builtin_wasm_tls_base();
  locals_size = (uintptr_t)&__thread_locals_end - (uintptr_t)first_locals;
  initial_locals = malloc(locals_size);
  if (initial_locals)
    memcpy(initial_locals, first_locals, locals_size);
}

static void run_thread(void *unused) {
  (void)unused;
  pthread_t self = pthread_self();
  // Wait for pthread_create, which holds this lock until it has filled in our record.
  __lock(&__registry_lock);
  __unlock(&__registry_lock);
  pthread_exit(self->routine ? self->routine(self->argument) : NULL);
}

// Allocates a thread's stack, thread-local variables and record, and fills in `settings` for the
// kernel. Returns null if memory is short.
static pthread_t allocate(struct attributes attributes, struct thread_settings *settings) {
  if (!attributes.stack && attributes.stack_size < PTHREAD_STACK_MIN)
    attributes.stack_size = PTHREAD_STACK_MIN;
  size_t stack_room = attributes.stack ? 0 : attributes.stack_size, size;
  if (!initial_locals || __builtin_add_overflow(stack_room, LOCALS_ALIGNMENT + locals_size, &size))
    return NULL;
  char *block = malloc(size);
  if (!block)
    return NULL;

  char *locals = block + stack_room;
  locals += ((uintptr_t)first_locals - (uintptr_t)locals) % LOCALS_ALIGNMENT;
  memcpy(locals, initial_locals, locals_size);

  attributes.stack = attributes.stack ?: block;
  char *top = __builtin_align_down(attributes.stack + attributes.stack_size, STACK_ALIGNMENT);
  // LIBC_ENTRY calls what it finds at the stack pointer.
  void (**entry)(void *) = (void *)(top - STACK_ALIGNMENT);
  *entry = run_thread;
  *settings = (struct thread_settings){entry, attributes.stack, locals, &errno};

  size_t record_offset = (uintptr_t)pthread_self() - (uintptr_t)__builtin_wasm_tls_base();
  pthread_t thread = (pthread_t)(locals + record_offset);
  *thread = (struct __pthread){
      .mark = LIVE_THREAD, .is_running = 1, .block = block, .attributes = attributes};
  return thread;
}

// The caller holds __registry_lock.
static int start(pthread_t thread, const struct thread_settings *settings) {
  __thread_count++;
  thread->id = __sys_thread_create(settings);
  if (thread->id < 0) {
    __thread_count--;
    thread->mark = 0;
    free(thread->block);
    return EAGAIN;
  }

  struct attributes *attributes = &thread->attributes;
  if (attributes->inherit_scheduling == PTHREAD_INHERIT_SCHED)
    return 0;
  int error = -__sys_sched_set(thread->id, attributes->policy, attributes->priority);
  if (error) {
    thread->routine = NULL;
    attributes->detach_state = PTHREAD_CREATE_DETACHED;
  }
  return error;
}

int pthread_create(pthread_t *restrict made, const pthread_attr_t *restrict attributes,
                   void *(*routine)(void *), void *restrict argument) {
  pthread_attr_t defaults;
  pthread_attr_init(&defaults);
  pthread_t self = pthread_self();
  // Cache the caller's kernel id in its record, since other threads may now need it.
  id_of_self(self);
  __start_locking();

  int saved_errno = errno, error = EAGAIN;
  __lock(&__registry_lock);
  __free_finished_threads();
  struct thread_settings settings;
  pthread_t thread = allocate(*(const struct attributes *)(attributes ?: &defaults), &settings);
  if (thread) {
    thread->routine = routine;
    thread->argument = argument;
    memcpy(thread->name, self->name, sizeof self->name);
    *made = thread;
    error = start(thread, &settings);
  }
  __unlock(&__registry_lock);
  errno = saved_errno;
  return error;
}
