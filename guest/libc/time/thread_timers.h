// These functions are null unless the program links timer_create. Each ignores a timer that is not
// SIGEV_THREAD.
#pragma once

#include <time.h>

__attribute__((weak)) void __set_thread_timer(int id, int flags, const struct itimerspec *);
__attribute__((weak)) void __delete_thread_timer(int id);
__attribute__((weak)) int __thread_timer_overrun(int id);
