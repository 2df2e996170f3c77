// Turns libc's locks on, and carries them across a fork.
#include "stdio/locks.h"
#include "thread.h"

// Takes libc's locks, so that no other thread is changing the data that they guard when fork copies
// it (rule 17 in docs/fork.md).
static void before_fork(void) {
  __lock(&__stream_list_lock);
  __lock(&__registry_lock);
  __lock(&__heap_lock);
}

static void after_fork(int is_child) {
  if (is_child) {
    __reset_stream_locks();
    if (__lock_owner(&__exit_lock) != pthread_self())
      __exit_lock = (struct lock){0};
  }
  __unlock(&__heap_lock);
  __unlock(&__registry_lock);
  __unlock(&__stream_list_lock);
}

void __start_locking(void) {
  static const struct thread_hooks hooks = {
      .lock = __lock,
      .unlock = __unlock,
      .enter_stream = __enter_stream,
      .leave_stream = __leave_stream,
      .note_unbuffered = __note_unbuffered,
      .flush_streams = __flush_streams,
      .seize_streams = __seize_streams,
      .before_fork = before_fork,
      .after_fork = after_fork,
  };
  __threads = &hooks;
}
