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

// Holds libc's locks across the fork, so that malloc and stdio work in the child whatever other
// threads were doing (rule 17 in docs/fork.md).
static pid_t fork_with_libc_locked(void) {
  if (!__threads)
    return _Fork();
  __threads->before_fork();
  pid_t child = _Fork();
  __threads->after_fork(child == 0);
  return child;
}

pid_t fork(void) {
  // fork is a cancellation point, and runs the handlers of pthread_atfork (rules 19 and 15 in
  // docs/fork.md).
  __test_cancel();
  return __fork_with_handlers ? __fork_with_handlers(fork_with_libc_locked)
                              : fork_with_libc_locked();
}

// The child shares the parent's stack, and its calls overwrite whatever lies below the caller's
// frame. So this function must keep nothing on the stack.
pid_t vfork(void) {
  return checked(__sys_vfork());
}

pid_t rfork(int flags) {
  pid_t child = __sys_rfork(flags);
  return (flags & (RFPROC | RFMEM)) == RFPROC ? settle(child) : checked(child);
}
