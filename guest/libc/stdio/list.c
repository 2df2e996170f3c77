#include "locks.h"

static FILE *first_stream;

FILE **__ofl_lock(void) {
  lock_if_threaded(&__stream_list_lock);
  return &first_stream;
}

void __ofl_unlock(void) {
  unlock_if_threaded(&__stream_list_lock);
}
