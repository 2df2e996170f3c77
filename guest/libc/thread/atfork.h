#pragma once

#include <sys/types.h>

// Runs the prepare handlers, calls `fork`, and runs the parent or child handlers. This function is
// null unless the program links pthread_atfork.
__attribute__((weak)) pid_t __fork_with_handlers(pid_t (*fork)(void));
