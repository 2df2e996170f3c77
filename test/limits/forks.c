// Forks as many children as its argument says, one after another.
#include "check.h"

int main(int argc, char **argv) {
  for (int left = argc > 1 ? atoi(argv[1]) : 0; left > 0; left--)
    join(SPAWN(_exit(0)));
}
