// Every process goes on with the loop, so six rounds make 64 of them, each with its own path.
#include "check.h"

int main(void) {
  Pipe results = new_pipe();
  unsigned char path = 0;
  for (int round = 0; round < 6; round++)
    path = path * 2 + (MUST(fork()) == 0);
  MUST(write(results.writer, &path, 1));
  if (path != 0)
    return 0;

  close(results.writer);
  unsigned long long seen = 0;
  int processes = 0;
  for (; MUST(read(results.reader, &path, 1)) == 1; processes++)
    seen |= 1ull << path;
  SAY("%d processes, paths %llx", processes, seen);
}
