#pragma once

// Without this, wasi-libc's header is an error.
#define _WASI_EMULATED_MMAN 1
#include_next <sys/mman.h>
#undef _WASI_EMULATED_MMAN
