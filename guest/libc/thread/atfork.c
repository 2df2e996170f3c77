// pthread_atfork (rule 15 in docs/fork.md). The list of handlers only grows, so a fork walks it
// without a lock, and a handler may add to it.
#include "atfork.h"
#include "hooks.h"
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

struct handlers {
  void (*prepare)(void), (*parent)(void), (*child)(void);
  struct handlers *earlier, *later;
};

static struct handlers *first, *last;

int pthread_atfork(void (*prepare)(void), void (*parent)(void), void (*child)(void)) {
  struct handlers *added = malloc(sizeof *added);
  if (!added)
    return ENOMEM;
  lock_if_threaded(&__registry_lock);
  *added = (struct handlers){prepare, parent, child, last, NULL};
  *(last ? &last->later : &first) = added;
  last = added;
  unlock_if_threaded(&__registry_lock);
  return 0;
}

pid_t __fork_with_handlers(pid_t (*fork)(void)) {
  // Handlers registered after this point miss the prepare step, so this fork skips them entirely.
  struct handlers *end = last;
  for (struct handlers *each = end; each; each = each->earlier)
    if (each->prepare)
      each->prepare();

  pid_t child = fork();
  int saved_errno = errno;
  for (struct handlers *each = NULL; each != end;) {
    each = each ? each->later : first;
    void (*handler)(void) = child == 0 ? each->child : each->parent;
    if (handler)
      handler();
  }
  errno = saved_errno;
  return child;
}
