// One blocking write far larger than the pipe delivers every byte in order before it returns.
#include "check.h"

enum { SIZE = 3000001 };

static void verify(int fd) {
  static unsigned char chunk[50000];
  int total = 0, wrong = 0;
  for (int length; (length = MUST(read(fd, chunk, sizeof chunk))) > 0;)
    for (int i = 0; i < length; i++)
      wrong += chunk[i] != total++ % 251;
  SAY("read %d bytes, %d wrong", total, wrong);
}

int main(void) {
  Pipe data = new_pipe();
  pid_t child = SPAWN(close(data.writer), verify(data.reader));
  unsigned char *bytes = malloc(SIZE);
  for (int i = 0; i < SIZE; i++)
    bytes[i] = i % 251;
  SHOW(write(data.writer, bytes, SIZE));
  close(data.writer);
  join(child);
}
