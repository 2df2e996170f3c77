// Large arrays on the stack survive switches and forks, also in functions that call nothing.
#include "check.h"

static volatile int megabyte = 1 << 20;

// A macro, because a call would stop its users from being leaf functions.
#define FILL_AND_SUM(array, size)                                                                  \
  ({                                                                                               \
    unsigned sum = 0;                                                                              \
    for (int i = 0; i < (size); i++)                                                               \
      array[i] = i * 7 + (size);                                                                   \
    for (int i = 0; i < (size); i++)                                                               \
      sum = sum * 3 + array[i];                                                                    \
    sum;                                                                                           \
  })

__attribute__((noinline)) static unsigned leaf_with_array(void) {
  volatile unsigned char array[2000000];
  return FILL_AND_SUM(array, 2000000);
}

__attribute__((noinline)) static unsigned leaf_with_vla(int size) {
  volatile unsigned char array[size];
  return FILL_AND_SUM(array, size);
}

__attribute__((noinline)) static unsigned leaf_with_small_array(void) {
  volatile unsigned char array[64] = {0};
  for (int i = 0; i < 2000000; i++)
    array[i % 64] += array[(i + 1) % 64] + i;
  return array[0] | array[63] << 8;
}

static void use_leaves(void) {
  unsigned vla = leaf_with_vla(3 * megabyte), array = leaf_with_array();
  SAY("leaves: %u %u %u %u", vla, array, leaf_with_vla(100), leaf_with_small_array());
}

static int fork_under_arrays(int depth) {
  if (depth == 0)
    return MUST(fork());
  char array[megabyte];
  memset(escape(array), depth, sizeof array);
  pid_t child = fork_under_arrays(depth - 1);
  if (!all_bytes_are(array, sizeof array, depth))
    errx(1, "array %d changed", depth);
  return child;
}

int main(void) {
  // The lines are equal, so their order does not matter, and the processes can preempt each other.
  pid_t first = SPAWN(use_leaves()), second = SPAWN(use_leaves());
  join(first);
  join(second);
  pid_t child = fork_under_arrays(6);
  if (child)
    reap("forked under 6 MiB of stack", child);
}
