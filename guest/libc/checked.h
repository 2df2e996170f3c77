#pragma once

#include <errno.h>
#include <forkbox/syscalls.h>

// Turns the kernel's "result or negated errno" into C's "result, or -1 with errno set".
static inline int checked(int result) {
  if (result >= 0)
    return result;
  errno = -result;
  return -1;
}
