// A closed descriptor, the wrong direction or a bad buffer is an error, not a crash.
#include "check.h"

int main(void) {
  char byte = 0;
  int file = new_file("file", "text");
  int reader = MUST(open("file", O_RDONLY)), writer = MUST(open("file", O_WRONLY));
  SHOW(write(reader, &byte, 1));
  SHOW(read(writer, &byte, 1));
  SHOW(close(reader));
  SHOW(close(reader));
  SHOW(read(reader, &byte, 1));
  SHOW(lseek(reader, 0, SEEK_SET));
  SHOW(close(-1));

  void *null = escape(NULL), *wild = escape((void *)0xf0000000);
  SHOW(read(file, null, 4));
  SHOW(read(file, wild, 4));
  SHOW(write(file, wild, 4));
  show_read("the file afterwards", file, 10);
}
