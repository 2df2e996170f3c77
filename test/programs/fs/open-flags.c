// O_CREAT, O_EXCL, O_TRUNC, O_APPEND and O_DIRECTORY.
#include "check.h"

int main(void) {
  SHOW(open("log", O_RDONLY));
  SHOW(open("log", O_WRONLY | O_CREAT | O_EXCL, 0644));
  SHOW(open("log", O_WRONLY | O_CREAT | O_EXCL, 0644));
  SHOW(open("log", O_RDONLY | O_DIRECTORY));

  int first = MUST(open("log", O_WRONLY | O_APPEND)), second = MUST(open("log", O_RDWR | O_APPEND));
  put(first, "one ");
  put(second, "two ");
  MUST(lseek(first, 0, SEEK_SET));
  put(first, "three");
  SHOW(lseek(first, 0, SEEK_CUR));
  show_file("log");

  SHOW(stat_of(open("log", O_WRONLY | O_CREAT, 0644)).st_size);
  SHOW(stat_of(open("log", O_WRONLY | O_TRUNC)).st_size);
  put(second, "anew");
  show_file("log");
}
