// The numbers are those of Linux.
#include "check.h"

static void show_three(const char *what) {
  long first = random(), second = rand();
  for (int i = 0; i < 500; i++)
    random();
  SAY("%s: %ld %ld %ld", what, first, second, random());
}

int main(void) {
  SHOW(RAND_MAX);
  show_three("unseeded");
  unsigned seeds[] = {0, 42, 2147483647, 4000000000};
  for (int i = 0; i < 4; i++) {
    srand(seeds[i]);
    show_three("seeded");
  }
  static int states[5][64];
  size_t sizes[] = {8, 32, 100, 128, 256};
  for (int i = 0; i < 5; i++) {
    initstate(7, (char *)states[i], sizes[i]);
    show_three("initstate");
  }
  SHOW(setstate((char *)states[1]) == (char *)states[4]);
  show_three("resumed");
  SHOW(initstate(1, (char *)states[0], 7) ? 0 : -1);
}
