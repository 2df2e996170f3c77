// rand and random give the same numbers as on Linux, so that an example from a book prints the
// same. The generator is a lagged Fibonacci one: each word of state is the sum of two earlier
// words, and a result is that word without its lowest bit.
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>

// The word `degree` places back is added to the one `lag` places back. A degree of 1 selects a
// linear congruential generator instead.
static const struct {
  uint8_t degree, lag;
} SHAPES[] = {{1, 0}, {7, 3}, {15, 1}, {31, 3}, {63, 1}};

enum { SHAPE_COUNT = sizeof SHAPES / sizeof *SHAPES, USUAL_SHAPE = 3, WARM_UP_ROUNDS = 10 };

// The layout of the state array that initstate is given. That array may have any alignment.
struct __attribute__((packed, may_alias)) generator {
  uint16_t shape, position;
  uint32_t words[];
};

static struct generator *chosen;

static uint32_t step(struct generator *generator) {
  int degree = SHAPES[generator->shape].degree, lag = SHAPES[generator->shape].lag;
  if (degree == 1)
    return generator->words[0] = (generator->words[0] * 1103515245 + 12345) & RAND_MAX;
  int recent = generator->position, oldest = (recent + lag) % degree;
  generator->position = (recent + 1) % degree;
  return (generator->words[oldest] += generator->words[recent]) >> 1;
}

static void sow(struct generator *generator, unsigned seed) {
  int degree = SHAPES[generator->shape].degree;
  int32_t word = seed ? seed : 1;
  for (int i = 0; i < degree; i++) {
    generator->words[i] = word;
    // Park and Miller's "minimal standard" generator
    word = (int64_t)word * 16807 % INT32_MAX;
    word += word < 0 ? INT32_MAX : 0;
  }
  generator->position = 0;
  for (int i = 0; degree > 1 && i < WARM_UP_ROUNDS * degree; i++)
    step(generator);
}

static struct generator *current(void) {
  static char storage[128];
  if (!chosen) {
    struct generator *usual = (struct generator *)storage;
    usual->shape = USUAL_SHAPE;
    sow(usual, 1);
    chosen = usual;
  }
  return chosen;
}

long random(void) {
  return step(current());
}

void srandom(unsigned seed) {
  sow(current(), seed);
}

int rand(void) {
  return step(current());
}

void srand(unsigned seed) {
  sow(current(), seed);
}

char *setstate(char *state) {
  struct generator *previous = current(), *next = (struct generator *)state;
  if (!next || next->shape >= SHAPE_COUNT || next->position >= SHAPES[next->shape].degree) {
    errno = EINVAL;
    return NULL;
  }
  chosen = next;
  return (char *)previous;
}

char *initstate(unsigned seed, char *state, size_t size) {
  struct generator *generator = (struct generator *)state;
  for (int shape = SHAPE_COUNT - 1; shape >= 0; shape--) {
    if (size >= sizeof *generator + SHAPES[shape].degree * sizeof(uint32_t)) {
      generator->shape = shape;
      sow(generator, seed);
      return setstate(state);
    }
  }
  errno = EINVAL;
  return NULL;
}
