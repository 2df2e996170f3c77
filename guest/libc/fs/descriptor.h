#pragma once

#include <fcntl.h>

// Calls such as fstatvfs are built on an *at call with AT_EMPTY_PATH, to which AT_FDCWD would mean
// the working directory. This turns AT_FDCWD into -1, so that they fail with EBADF.
static inline int only_descriptor(int fd) {
  return fd == AT_FDCWD ? -1 : fd;
}
