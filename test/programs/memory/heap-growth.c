// Parent and child grow their heaps apart, and fresh memory holds nothing of another process.
#include "check.h"

enum { SIZE = 4 << 20 };

static char *grow(char fill) {
  char *block = escape(calloc(SIZE, 1));
  if (!block || !all_bytes_are(block, SIZE, 0))
    errx(1, "no clean memory");
  return memset(block, fill, SIZE);
}

int main(void) {
  char *inherited = grow('i');
  for (char fill = 'a'; fill <= 'c'; fill++) {
    join(SPAWN({
      char *own = grow(fill);
      join(SPAWN(SHOW(all_bytes_are(own, SIZE, fill)), grow('g')));
      SHOW(all_bytes_are(inherited, SIZE, 'i'));
      memset(inherited, fill, SIZE);
    }));
  }
  SHOW(all_bytes_are(grow('p'), SIZE, 'p'));
  SHOW(all_bytes_are(inherited, SIZE, 'i'));
}
