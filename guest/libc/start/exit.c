#include "thread/hooks.h"
#include <stdlib.h>

// Linked only with atexit, and with a stream.
__attribute__((weak)) void __funcs_on_exit(void);
__attribute__((weak)) void __stdio_exit(void);

void exit(int status) {
  // A second thread that calls exit waits here for the end.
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
