// Replaces wasi-libc's fd_set, which is a list, with the usual set of bits.
#pragma once

#include <__macro_FD_SETSIZE.h>

typedef unsigned long fd_mask;

#define NFDBITS (8 * (int)sizeof(fd_mask))

typedef struct {
  fd_mask fds_bits[FD_SETSIZE / NFDBITS];
} fd_set;
