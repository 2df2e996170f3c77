// Parent and child share the offset of an inherited file, but not of one opened again.
#include "check.h"

int main(void) {
  int shared = new_file("letters", "abcdefghij");
  show_read("parent", shared, 2);
  join(SPAWN({
    show_read("child", shared, 3);
    show_read("child, opened again", MUST(open("letters", O_RDONLY)), 4);
  }));
  show_read("parent", shared, 2);
  join(SPAWN(MUST(lseek(shared, 1, SEEK_SET)), put(shared, "XY")));
  put(shared, "Z");
  show_file("letters");
}
