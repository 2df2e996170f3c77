// While a thread has a cancellation request to act on, the kernel fails its blocking calls with
// EINTR. So a request is not missed if it arrives after a cancellation point has tested for one,
// but before the thread blocks.
#include "signal/action.h"
#include "thread.h"

void __exit_if_cancelled(void) {
  pthread_t self = pthread_self();
  // Compare the ids because a child of vfork shares its parent's record, and must not act on it.
  if (self->is_cancelled && !self->ignores_cancel && self->id == __sys_gettid())
    pthread_exit(PTHREAD_CANCELED);
}

static void on_cancel_signal(int signal) {
  (void)signal;
  pthread_t self = pthread_self();
  if (self->cancels_at_once && self->locks_held == 0)
    __exit_if_cancelled();
}

static void request(pthread_t thread) {
  int id = id_of_thread(thread);
  if (atomic_exchange(&thread->is_cancelled, true) || thread->ignores_cancel)
    return;
  __sys_thread_interrupt(id, true);
  if (thread->cancels_at_once) {
    struct sigaction action = {.sa_handler = on_cancel_signal, .sa_flags = SA_RESTART};
    __set_signal_action(SIGCANCEL, &action, NULL);
    __sys_thread_kill(id, SIGCANCEL);
  }
}

int pthread_cancel(pthread_t thread) {
  __lock(&__registry_lock);
  bool exists = is_thread(thread);
  if (exists)
    request(thread);
  __unlock(&__registry_lock);
  return exists ? 0 : ESRCH;
}
