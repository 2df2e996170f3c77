#pragma once

#include <errno.h>
#include <forkbox/syscalls.h>

// This function is null unless the program links pthread_cancel.
__attribute__((weak)) void __exit_if_cancelled(void);

// A cancellation point calls this first. It does not return if the thread has been cancelled.
static inline void __test_cancel(void) {
  if (__exit_if_cancelled)
    __exit_if_cancelled();
}

// Returns the kernel's result unchanged. A cancellation request interrupts a blocked call with
// EINTR, so on EINTR the thread exits here if it has been cancelled.
static inline int cancellable(int result) {
  if (result == -EINTR)
    __test_cancel();
  return result;
}

// Turns the kernel's "result or negated errno" into C's "result, or -1 with errno set".
static inline int checked(int result) {
  if (result >= 0)
    return result;
  errno = -cancellable(result);
  return -1;
}
