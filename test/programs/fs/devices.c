#include "check.h"
#include <sys/sysmacros.h>

int main(void) {
  static char bytes[10000], other[10000];
  int zero = MUST(open("/dev/zero", O_RDWR)), full = MUST(open("/dev/full", O_RDWR));
  SHOW(read(open("/dev/urandom", O_RDONLY), bytes, sizeof bytes));
  SHOW(read(open("/dev/random", O_RDONLY), other, 32));
  SHOW(memcmp(bytes, other, 32) != 0 && !all_bytes_are(bytes + 9900, 100, 0));
  SHOW(read(zero, bytes, sizeof bytes));
  SHOW(all_bytes_are(bytes, sizeof bytes, 0));
  SHOW(write(zero, bytes, 5));
  SHOW(write(full, bytes, 5));
  SAY("/dev/zero is %u:%u", major(stat_of(zero).st_rdev), minor(stat_of(zero).st_rdev));
  SHOW(mknod("device", S_IFCHR | 0666, makedev(1, 5)));

  Pipe pipe = new_pipe();
  MUST(dup2(pipe.reader, STDIN_FILENO));
  MUST(dup2(pipe.writer, 42));
  put(MUST(open("/dev/fd/42", O_WRONLY)), "by name");
  show_file("/dev/stdin");
  SHOW(open("/dev/fd/43", O_RDONLY));
  SHOW(open("/dev/fd/042", O_RDONLY));
}
