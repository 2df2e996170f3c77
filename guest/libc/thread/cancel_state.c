// The calls by which a thread controls its own cancellation. They are apart from cancel.c because
// libraries call them even in programs that never cancel a thread.
#include "thread.h"

void pthread_testcancel(void) {
  __test_cancel();
}

int pthread_setcancelstate(int state, int *old) {
  if (state != PTHREAD_CANCEL_ENABLE && state != PTHREAD_CANCEL_DISABLE)
    return EINVAL;
  pthread_t self = pthread_self();
  bool ignored = atomic_exchange(&self->ignores_cancel, state == PTHREAD_CANCEL_DISABLE);
  if (old)
    *old = ignored ? PTHREAD_CANCEL_DISABLE : PTHREAD_CANCEL_ENABLE;
  if (self->is_cancelled) {
    // Taking the lock waits for a pthread_cancel that is in progress. If cancellation is
    // asynchronous, __unlock then acts on the request.
    __lock(&__registry_lock);
    __sys_thread_interrupt(self->id, !self->ignores_cancel);
    __unlock(&__registry_lock);
  }
  return 0;
}

int pthread_setcanceltype(int type, int *old) {
  if (type != PTHREAD_CANCEL_DEFERRED && type != PTHREAD_CANCEL_ASYNCHRONOUS)
    return EINVAL;
  bool is_at_once = type == PTHREAD_CANCEL_ASYNCHRONOUS;
  bool was_at_once = atomic_exchange(&pthread_self()->cancels_at_once, is_at_once);
  if (old)
    *old = was_at_once ? PTHREAD_CANCEL_ASYNCHRONOUS : PTHREAD_CANCEL_DEFERRED;
  if (is_at_once)
    __test_cancel();
  return 0;
}

void __push_cleanup(struct __cleanup *entry, void (*handler)(void *), void *argument) {
  pthread_t self = pthread_self();
  *entry = (struct __cleanup){handler, argument, self->cleanups};
  self->cleanups = entry;
}

void __pop_cleanup(struct __cleanup *entry, int runs) {
  pthread_self()->cleanups = entry->__outer;
  if (runs)
    entry->__handler(entry->__argument);
}
