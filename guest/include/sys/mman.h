#pragma once

// Without this macro, wasi-libc's header stops the compilation with #error.
#define _WASI_EMULATED_MMAN 1
#include_next <sys/mman.h>
#undef _WASI_EMULATED_MMAN
