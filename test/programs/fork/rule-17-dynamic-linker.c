// The dynamic linker works in the child, though another thread was inside it all the time.
// @library needy
// @library doubler
// @forkbox-only glibc resets its lock and does not wait, so a child may find its lists half changed
#include "libraries.h"

#include <pthread.h>
#include <stdatomic.h>

static atomic_int rounds, is_over;

static void *churn(void *unused) {
  for (; !is_over; rounds++)
    for (int i = 0; i < 100; i++)
      dlsym(RTLD_DEFAULT, "a symbol that takes a while to miss");
  return unused;
}

int main(void) {
  pthread_t thread;
  open_library("./libdoubler.so", RTLD_LAZY | RTLD_GLOBAL);
  pthread_create(&thread, NULL, churn, NULL);
  for (int i = 0; i < 20; i++) {
    for (int seen = rounds; rounds == seen;)
      sched_yield();
    join(SPAWN(_exit(call(open_library("./libneedy.so", RTLD_LAZY), "harmless") - 1)));
  }
  is_over = 1;
  pthread_join(thread, NULL);
  SAY("every child loaded a library");
}
