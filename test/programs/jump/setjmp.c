// longjmp returns to any live setjmp, from any depth and any number of times.
#include "check.h"

#include <setjmp.h>

static jmp_buf target;
static volatile int yes = 1;

static __attribute__((noinline)) int descend(int depth, int value) {
  char frame[32];
  memset(escape(frame), depth, sizeof frame);
  if (depth == 0 && yes)
    longjmp(target, value);
  return depth < 0 ? 0 : descend(depth - 1, value) + *(char *)escape(frame);
}

static void values(void) {
  switch (setjmp(target)) {
  case 0:
    SAY("direct");
    descend(0, 0);
    break;
  case 1:
    SAY("0 becomes 1");
    descend(30000, -7);
    break;
  case -7:
    SAY("-7, from a great depth");
  }
}

static __attribute__((noinline)) void locals(int integer, double real, long long wide) {
  volatile int changed = 1;
  if (setjmp(target) == 0) {
    changed = 2;
    descend(3, 1);
  }
  SAY("volatile %d, unchanged %d %.2f %lld", changed, integer, real, wide);
}

// The stack would overflow if a jump left either the frames or the array behind.
static __attribute__((noinline)) void with_array(int size) {
  char array[size];
  escape(array);
  descend(2, 1);
}

static void repeatedly(void) {
  static int rounds;
  setjmp(target);
  if (++rounds < 100000)
    with_array(1000 + rounds % 7);
  SAY("one setjmp: %d rounds", rounds);
  for (rounds = 0; rounds < 100000; rounds++)
    if (_setjmp(target) == 0)
      _longjmp(target, 1);
  SAY("a setjmp for each: %d rounds", rounds);
}

static __attribute__((noinline)) void keeps_its_array(int size) {
  char array[size];
  memset(escape(array), 5, size);
  if (setjmp(target) == 0)
    with_array(size);
  if (setjmp(target) == 0)
    descend(100, 1);
  SHOW(all_bytes_are(array, size, 5));
}

// Each level catches and throws on, as in a library of exceptions.
static void rethrow(int level) {
  jmp_buf outer;
  memcpy(outer, target, sizeof outer);
  if (setjmp(target) == 0 && level < 5)
    rethrow(level + 1);
  SAY("level %d", level);
  memcpy(target, outer, sizeof outer);
  if (yes)
    longjmp(target, 1);
}

static void two_in_one_frame(void) {
  static int trips;
  jmp_buf first, second;
  if (setjmp(first))
    SAY("at the first");
  if (trips == 0 && yes) {
    if (setjmp(second))
      SAY("at the second");
  }
  if (++trips < 5)
    longjmp(trips % 2 ? first : second, 1);
}

static int compare_or_give_up(const void *left, const void *right) {
  if (*(const int *)left == 13 || *(const int *)right == 13)
    longjmp(target, 1);
  return *(const int *)left - *(const int *)right;
}

static void across_fork(void) {
  static pid_t child;
  if (setjmp(target)) {
    if (child == 0)
      exit(9);
    reap("a child that jumped", child);
    return;
  }
  child = MUST(fork());
  sched_yield();
  descend(10, 1);
}

int main(void) {
  values();
  locals(yes + 2, yes * 0.25, (long long)yes << 40);
  repeatedly();
  keeps_its_array(500 * yes);
  if (setjmp(target) == 0)
    rethrow(1);
  two_in_one_frame();
  static int numbers[] = {5, 3, 8, 13, 1, 9};
  if (setjmp(target) == 0)
    qsort(numbers, 6, sizeof(int), compare_or_give_up);
  else
    SAY("out of qsort");
  across_fork();
}
