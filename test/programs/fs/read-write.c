// Offsets, holes, positioned reads and writes, and truncation of a regular file.
#include "check.h"

int main(void) {
  char bytes[8] = "";
  int fd = new_file("file", "hello world");
  SHOW(lseek(fd, -5, SEEK_END));
  show_read("tail", fd, 100);
  show_read("end", fd, 100);
  SHOW(lseek(fd, -100, SEEK_CUR));
  SHOW(lseek(fd, 0, 77));

  SHOW(pwrite(fd, "J", 1, 0));
  SHOW(pread(fd, bytes, 5, 0));
  SAY("%s", bytes);
  SHOW(pread(fd, bytes, 5, 1000));
  SHOW(lseek(fd, 0, SEEK_CUR));

  SHOW(lseek(fd, 100000, SEEK_SET));
  SHOW(stat_of(fd).st_size);
  put(fd, "!");
  SHOW(stat_of(fd).st_size);
  SHOW(pread(fd, bytes, 8, 50000) == 8 && all_bytes_are(bytes, 8, 0));

  // What was cut off must not come back when the file grows again.
  SHOW(ftruncate(fd, 3));
  show_file("file");
  SHOW(ftruncate(fd, 11));
  SHOW(pread(fd, bytes, 8, 3) == 8 && all_bytes_are(bytes, 8, 0));
  SHOW(ftruncate(fd, -1));
}
