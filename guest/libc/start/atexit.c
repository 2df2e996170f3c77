#include "thread/hooks.h"
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

struct handler {
  void (*function)(void *);
  void *argument;
  // The __dso_handle of the library that registered it.
  void *module;
};

// ISO C guarantees room for this many handlers, so they are kept in a static array.
enum { GUARANTEED_HANDLERS = 32 };

static struct handler first_handlers[GUARANTEED_HANDLERS], *handlers = first_handlers;
static size_t count, capacity = GUARANTEED_HANDLERS;

static bool grow(void) {
  struct handler *larger = calloc(2 * capacity, sizeof *larger);
  if (!larger)
    return false;
  memcpy(larger, handlers, count * sizeof *larger);
  if (handlers != first_handlers)
    free(handlers);
  handlers = larger;
  capacity *= 2;
  return true;
}

int __cxa_atexit(void (*function)(void *), void *argument, void *module) {
  lock_if_threaded(&__registry_lock);
  bool has_room = count < capacity || grow();
  if (has_room)
    handlers[count++] = (struct handler){function, argument, module};
  unlock_if_threaded(&__registry_lock);
  return has_room ? 0 : -1;
}

static void call_without_argument(void *function) {
  ((void (*)(void))function)();
}

int atexit(void (*function)(void)) {
  return __cxa_atexit(call_without_argument, function, NULL);
}

// Moves the latest handler of `module`, or of any module if that is null, from the list to `taken`.
// Returns false if there is none.
static bool take_latest(void *module, struct handler *taken) {
  lock_if_threaded(&__registry_lock);
  size_t end = count;
  while (end > 0 && module && handlers[end - 1].module != module)
    end--;
  if (end > 0) {
    *taken = handlers[end - 1];
    memmove(&handlers[end - 1], &handlers[end], (count-- - end) * sizeof *handlers);
  }
  unlock_if_threaded(&__registry_lock);
  return end > 0;
}

// Runs a module's exit handlers, the latest first. No lock is held while a handler runs, since it
// may register other handlers or wait for a thread.
void __cxa_finalize(void *module) {
  for (struct handler handler; take_latest(module, &handler);)
    handler.function(handler.argument);
}

void __funcs_on_exit(void) {
  __cxa_finalize(NULL);
}
