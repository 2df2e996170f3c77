// dup takes the lowest free number; dup2 and dup3 replace their target. All share the offset.
#include "check.h"

int main(void) {
  int file = new_file("digits", "0123456789");
  SHOW(file);
  SHOW(dup(file));
  SHOW(dup2(file, 20));
  SHOW(dup(file));
  SHOW(close(4));
  SHOW(dup(20));
  show_read("fd 3", 3, 2);
  show_read("fd 4", 4, 2);
  SHOW(close(3));
  show_read("fd 20", 20, 2);

  SHOW(dup2(20, 20));
  SHOW(dup3(20, 20, 0));
  SHOW(dup(99));
  SHOW(dup2(99, 99));
  SHOW(dup2(99, 20));
  SHOW(dup2(20, -1));
  SHOW(dup2(20, 0x7fffffff));
  show_read("fd 20 after the failures", 20, 2);

  Pipe replaced = new_pipe();
  MUST(dup2(20, replaced.writer));
  show_read("a pipe whose only writer was replaced", replaced.reader, 1);
}
