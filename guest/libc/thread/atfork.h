#pragma once

#include <sys/types.h>

// Calls `fork` between the handlers of pthread_atfork. Linked only with that.
__attribute__((weak)) pid_t __fork_with_handlers(pid_t (*fork)(void));
