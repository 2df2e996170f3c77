// Replaces wasi-libc's file of this name. Bit N-1 stands for signal N.
#pragma once

typedef struct {
  unsigned long long __bits;
} sigset_t;
