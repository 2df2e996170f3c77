// @forkbox-only Linux need not lose any
// Threads are preempted between a load and a store, but not inside an atomic operation.
#include "pthreads.h"

enum { ROUNDS = 1000000 };

#ifdef __OPTIMIZE__
static volatile int counter;
#else
static int counter;
#endif
static atomic_llong wide;
static int legacy, swapped;

static void *count(void *unused) {
  for (int i = 0; i < ROUNDS; i++)
    counter++;
  for (int i = 0; i < ROUNDS; i++) {
    wide += 1LL << 32;
    __sync_fetch_and_add(&legacy, 1);
    for (int seen = swapped; !__sync_bool_compare_and_swap(&swapped, seen, seen + 1);)
      seen = swapped;
    atomic_thread_fence(memory_order_seq_cst);
  }
  return unused;
}

int main(void) {
  in_threads(2, count);
  SHOW(counter < 2 * ROUNDS);
  SAY("%lld %d %d", wide >> 32, legacy, swapped);
}
