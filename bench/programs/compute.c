// Pure computation, to be timed with and without rewriting. `count` scales a workload.
#include "measure.h"

#include <math.h>

static unsigned next_random(unsigned *state) {
  *state = *state * 1664525 + 1013904223;
  return *state >> 8;
}

__attribute__((noinline)) static unsigned fibonacci(int n) {
  return n < 2 ? (unsigned)n : fibonacci(n - 1) + fibonacci(n - 2);
}

WORK recursion(int count) {
  unsigned sum = 0;
  for (int i = 0; i < count; i++)
    sum += fibonacci(28 + i % 4);
  return sum;
}

// A sieve: the inner loop is one store.
WORK tight_loops(int count) {
  enum { LIMIT = 200000 };
  static char composite[LIMIT];
  unsigned primes = 0;
  for (int pass = 0; pass < count; pass++) {
    memset(composite, 0, LIMIT);
    for (int n = 2; n < LIMIT - pass; n++) {
      if (composite[n])
        continue;
      primes++;
      for (int multiple = 2 * n; multiple < LIMIT; multiple += n)
        composite[multiple] = 1;
    }
  }
  return primes;
}

enum { PUSH, LOAD, STORE, ADD, MULTIPLY, XOR, SHIFT, JUMP_IF, HALT };

// clang-format off
// do { v1 = (v1 * 33 + v0) ^ (v1 >> 7); } while (--v0);
static int bytecode[] = {
  LOAD, 1, PUSH, 33, MULTIPLY, LOAD, 0, ADD, LOAD, 1, PUSH, 7, SHIFT, XOR, STORE, 1,
  LOAD, 0, PUSH, -1, ADD, STORE, 0, LOAD, 0, JUMP_IF, 0, HALT,
};

WORK interpreter(int count) {
  const int *volatile hidden = bytecode, *code = hidden;
  unsigned variables[2] = {count, 1}, stack[8], *top = stack;
  for (const int *next = code;;) {
    switch (*next++) {
    case PUSH: *++top = *next++; break;
    case LOAD: *++top = variables[*next++]; break;
    case STORE: variables[*next++] = *top--; break;
    case ADD: top--, top[0] += top[1]; break;
    case MULTIPLY: top--, top[0] *= top[1]; break;
    case XOR: top--, top[0] ^= top[1]; break;
    case SHIFT: top--, top[0] >>= top[1]; break;
    case JUMP_IF: next = *top-- ? code + *next : next + 1; break;
    default: return variables[1];
    }
  }
}
// clang-format on

static int compare_unsigned(const void *left, const void *right) {
  unsigned a = *(const unsigned *)left, b = *(const unsigned *)right;
  return (a > b) - (a < b);
}

WORK sorting(int count) {
  unsigned *numbers = malloc(count * sizeof *numbers), state = 1, sum = 0;
  for (int i = 0; i < count; i++)
    numbers[i] = next_random(&state);
  qsort(numbers, count, sizeof *numbers, compare_unsigned);
  for (int i = 0; i < count; i++)
    sum = sum * 3 + numbers[i];
  free(numbers);
  return sum;
}

WORK allocation(int count) {
  enum { SLOTS = 4096 };
  static unsigned *blocks[SLOTS];
  unsigned state = 1, sum = 0;
  for (int i = 0; i < count; i++) {
    unsigned **slot = &blocks[next_random(&state) % SLOTS];
    if (*slot)
      sum += **slot;
    free(*slot);
    *slot = malloc(8 + next_random(&state) % 500);
    **slot = i;
  }
  return sum;
}

// Formats and parses in memory, so that no system call is timed.
WORK formatting(int count) {
  unsigned sum = 0;
  for (int i = 0; i < count; i++) {
    char line[80], word[16];
    int decimal, length = snprintf(line, sizeof line, "%d item-%x %8.3f", i, i * 7, i / 3.0);
    if (sscanf(line, "%d %15s", &decimal, word) == 2)
      sum += decimal + word[5] + line[length - 1];
  }
  return sum;
}

// Bodies on a plane that attract each other.
WORK floating_point(int count) {
  enum { BODIES = 16 };
  double x[BODIES], y[BODIES], vx[BODIES] = {0}, vy[BODIES] = {0};
  for (int i = 0; i < BODIES; i++)
    x[i] = cos(i) * (i + 1), y[i] = sin(i) * (i + 1);
  for (int step = 0; step < count; step++) {
    for (int i = 0; i < BODIES; i++) {
      for (int j = 0; j < BODIES; j++) {
        double dx = x[j] - x[i], dy = y[j] - y[i], square = dx * dx + dy * dy + 0.1;
        double pull = 0.001 / (square * sqrt(square));
        vx[i] += dx * pull, vy[i] += dy * pull;
      }
    }
    for (int i = 0; i < BODIES; i++)
      x[i] += vx[i] * 0.001, y[i] += vy[i] * 0.001;
  }
  return fmod(fabs(x[0] + y[1]) * 1e6, 1e9);
}

static const Workload workloads[] = {
    {"recursion", recursion, 12},
    {"tight loops", tight_loops, 100},
    {"interpreter loop", interpreter, 2000000},
    {"sorting", sorting, 75000},
    {"malloc", allocation, 1000000},
    {"stdio", formatting, 50000},
    {"floating point", floating_point, 62500},
    {0},
};

int main(int argc, char **argv) {
  return measure(workloads, argc, argv);
}
