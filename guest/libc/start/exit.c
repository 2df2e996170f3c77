#include "thread/hooks.h"
#include <stdlib.h>

// The first of these is null unless the program links atexit, and the second unless it uses stdio.
__attribute__((weak)) void __funcs_on_exit(void);
__attribute__((weak)) void __stdio_exit(void);

void exit(int status) {
  // The lock is never released, so a second thread that calls exit blocks until the process ends.
  lock_if_threaded(&__exit_lock);
  if (__run_thread_local_destructors)
    __run_thread_local_destructors();
  if (__funcs_on_exit)
    __funcs_on_exit();
  if (__threads)
    __threads->seize_streams();
  if (__stdio_exit)
    __stdio_exit();
  _Exit(status);
}
