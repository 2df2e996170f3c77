#include "checked.h"
#include "thread/atfork.h"
#include "thread/hooks.h"
#include <unistd.h>

static pid_t settle(pid_t child) {
  if (child == 0 && __become_only_thread)
    __become_only_thread();
  return checked(child);
}

pid_t _Fork(void) {
  return settle(__sys_fork());
}

// The child finds malloc and stdio in order, whatever other threads were doing (rule 17).
static pid_t fork_with_libc_locked(void) {
  if (!__threads)
    return _Fork();
  __threads->before_fork();
  pid_t child = _Fork();
  __threads->after_fork(child == 0);
  return child;
}

pid_t fork(void) {
  // It is a cancellation point (rule 19), and runs the handlers of pthread_atfork (rule 15).
  __test_cancel();
  return __fork_with_handlers ? __fork_with_handlers(fork_with_libc_locked)
                              : fork_with_libc_locked();
}

// The child's calls overwrite the stack beneath the caller, so this must keep nothing there.
pid_t vfork(void) {
  return checked(__sys_vfork());
}

pid_t rfork(int flags) {
  pid_t child = __sys_rfork(flags);
  return (flags & (RFPROC | RFMEM)) == RFPROC ? settle(child) : checked(child);
}
