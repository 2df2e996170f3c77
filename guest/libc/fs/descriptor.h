#pragma once

#include <fcntl.h>

// For a call with AT_EMPTY_PATH that stands for one on a descriptor, which AT_FDCWD is not.
static inline int only_descriptor(int fd) {
  return fd == AT_FDCWD ? -1 : fd;
}
