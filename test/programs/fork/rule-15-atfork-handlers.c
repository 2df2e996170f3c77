// Prepare handlers run in reverse order, and the others in order. _Fork runs none.
#include "pthreads.h"

static char trace[64];
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

#define HANDLER(name)                                                                              \
  static void name(void) {                                                                         \
    strcat(trace, " " #name);                                                                      \
  }
HANDLER(prepare1)
HANDLER(parent1)
HANDLER(child1)
HANDLER(prepare2)
HANDLER(parent2)
HANDLER(child2)

static void lock(void) {
  OK(pthread_mutex_lock(&mutex));
}

static void unlock(void) {
  OK(pthread_mutex_unlock(&mutex));
}

static void trace_fork(const char *name, pid_t (*function)(void)) {
  *trace = '\0';
  pid_t child = MUST(function());
  if (child > 0)
    join(child);
  SAY("%s, %s:%s; mutex %s", name, child ? "parent" : "child", trace,
      result_name(pthread_mutex_trylock(&mutex)));
  unlock();
  if (child == 0)
    _exit(0);
}

int main(void) {
  OK(pthread_atfork(prepare1, parent1, child1));
  OK(pthread_atfork(NULL, NULL, NULL));
  OK(pthread_atfork(lock, unlock, unlock));
  OK(pthread_atfork(prepare2, parent2, child2));
  trace_fork("fork", fork);
  trace_fork("_Fork", _Fork);
}
