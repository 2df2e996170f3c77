// A fork inside qsort's comparator, with values of every type live in the frames around it.
#include "check.h"
#include <stdarg.h>

typedef int Lanes __attribute__((vector_size(16)));
typedef struct {
  short low;
  double high;
} Pair;

static volatile int seed = 3;
static pid_t child = -1;

static int negate(int x) {
  return -x;
}
static int twice(int x) {
  return 2 * x;
}

// The child runs to its end before the parent goes on.
static int fork_once(void) {
  if (child == -1 && (child = MUST(fork())) > 0)
    join(child);
  return 0;
}

static int compare(const void *left, const void *right) {
  int difference = *(const int *)left - *(const int *)right;
  double scaled = difference * 0.5 * seed;
  return (int)(scaled * 2) + fork_once();
}

__attribute__((noinline)) static void sort_among_live_values(int count, ...) {
  va_list rest;
  va_start(rest, count);
  int numbers[count];
  for (int i = 0; i < count; i++)
    numbers[i] = va_arg(rest, int);
  signed char tiny = -seed;
  unsigned word = 0x40000001u * seed;
  long long wide = -0x123456789abLL * seed;
  __int128 huge = (__int128)wide * wide;
  float single = 1.25f * seed;
  double real = 1e100 / seed;
  long double extended = 0.125L * seed;
  Lanes lanes = (Lanes){1, 2, 3, 4} * seed;
  Pair pair = {seed, seed / 8.0};
  int (*function)(int) = seed == 3 ? negate : twice;
  int *middle = &numbers[seed - 1];

  qsort(numbers, count, sizeof *numbers, compare);

  SAY("%s: %d %d %d %d %d", child ? "parent" : "child", numbers[0], numbers[1], *middle, numbers[3],
      numbers[4]);
  SAY("  %d %u %lld %llx", tiny, word, wide, (unsigned long long)(huge >> 32));
  SAY("  %g %g %g {%d %g}", single, real, (double)extended, pair.low, pair.high);
  SAY("  <%d %d %d %d> %d", lanes[0], lanes[1], lanes[2], lanes[3], function(5));
  SAY("  %s", va_arg(rest, const char *));
  va_end(rest);
}

int main(void) {
  sort_among_live_values(5, 40, 10, 50, 30, 20, "the last argument");
}
