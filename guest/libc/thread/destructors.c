// The destructors of C++'s thread_local objects.
#include "hooks.h"
#include <stdlib.h>

struct destructor {
  void (*function)(void *);
  void *object;
  struct destructor *earlier;
};

static _Thread_local struct destructor *latest;

int __cxa_thread_atexit(void (*function)(void *), void *object, void *module) {
  (void)module;
  struct destructor *added = malloc(sizeof *added);
  if (!added)
    return -1;
  *added = (struct destructor){function, object, latest};
  latest = added;
  return 0;
}

void __run_thread_local_destructors(void) {
  while (latest) {
    struct destructor taken = *latest;
    free(latest);
    latest = taken.earlier;
    taken.function(taken.object);
  }
}
