// Helper threads for SIGEV_THREAD notifications.
#pragma once

#include <signal.h>

// Starts a detached thread, with no signal blocked, that calls the event's function with its value.
// Returns 0 or an errno.
int __notify_in_thread(const struct sigevent *);

// Starts a detached thread for libc's own work, with every signal blocked. Returns 0 or an errno.
int __start_service_thread(void *(*routine)(void *), void *argument);
