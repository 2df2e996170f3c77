// Threads register handlers at the same time, and a library's run when it is finalised.
#include "pthreads.h"

enum { THREADS = 3, EACH = 20000 };

int __cxa_atexit(void (*)(void *), void *, void *module);
void __cxa_finalize(void *module);

static int calls;
static char library, other;

static void count(void) {
  calls++;
}

static void report(void) {
  SHOW(calls);
}

static void say(void *text) {
  SAY("%s", (char *)text);
}

static void *register_many(void *unused) {
  for (int i = 0; i < EACH; i++)
    OK(atexit(count));
  return unused;
}

int main(void) {
  atexit(report);
  __cxa_atexit(say, "library's first", &library);
  __cxa_atexit(say, "other's", &other);
  __cxa_atexit(say, "library's second", &library);
  __cxa_finalize(&library);
  __cxa_finalize(&library);
  SAY("finalised");
  in_threads(THREADS, register_many);
}
