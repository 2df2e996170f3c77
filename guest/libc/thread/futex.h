// Futexes let a thread sleep on a word of memory. They work between processes that share the word.
#pragma once

#include <forkbox/abi/futex_flag.h>
#include <forkbox/abi/futex_purpose.h>
#include <forkbox/abi/lock_flag.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <time.h>

enum { EVERYONE = __INT_MAX__ };

struct deadline {
  clockid_t clock;
  const struct timespec *time; // Null for never
};

#define NO_DEADLINE ((struct deadline){CLOCK_MONOTONIC, NULL})

static inline bool can_wait_on(clockid_t clock) {
  return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC;
}

static inline bool swap_if(atomic_uint *word, unsigned expected, unsigned replacement) {
  return atomic_compare_exchange_strong(word, &expected, replacement);
}

// A purpose is one of the FOR_ constants. This adds the id of the thread that is waited for.
#define PEER(id) ((unsigned)(id) << FUTEX_PEER_SHIFT)

// Sleeps if the word is `expected`. Returns 0 if the caller should look again, or else an errno.
int __futex_wait(atomic_uint *word, unsigned expected, struct deadline, unsigned purpose);
// Like __futex_wait, but it is a cancellation point, and returns EINTR if a signal handler has run.
int __futex_wait_cancellable(atomic_uint *word, unsigned expected, struct deadline,
                             unsigned purpose);
// Sets HAS_WAITERS in a lock's word and sleeps, unless the word no longer has the value `seen`.
// Returns as __futex_wait does.
int __futex_contend(atomic_uint *word, unsigned seen, struct deadline, unsigned purpose);
// Wakes up to `count` threads that sleep on the word, and yields so that they can run first.
void __futex_hand_over(atomic_uint *word, int count);

// A condition variable or barrier counts the threads inside its calls in `users`. Destroying it
// waits for the count to reach 0, since a thread that was just woken may still read the object.
void __leave_object(atomic_uint *users);
void __await_no_users(atomic_uint *users);
