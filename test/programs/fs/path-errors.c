// Each way in which a path can be wrong has its own errno.
#include "check.h"

int main(void) {
  char byte, long_name[300] = "";
  memset(long_name, 'n', sizeof long_name - 1);
  MUST(mkdir("dir", 0755));
  int file = new_file("dir/file", "found");

  SHOW(open("", O_RDONLY));
  SHOW(open("missing/file", O_WRONLY | O_CREAT, 0644));
  SHOW(open("missing/../dir", O_RDONLY));
  SHOW(open("dir/file/below", O_RDONLY));
  SHOW(open("dir/file/", O_RDONLY));
  SHOW(open("dir", O_WRONLY));
  SHOW(open(long_name, O_WRONLY | O_CREAT, 0644));
  SHOW(openat(file, "name", O_RDONLY));
  SHOW(openat(99, "name", O_RDONLY));
  SHOW(read(open("dir", O_RDONLY), &byte, 1));
  SHOW(mkdir("dir", 0755));
  SHOW(mkdir("dir/file", 0755));
  SHOW(mkdir("missing/dir", 0755));
  SHOW(rmdir("dir"));
  SHOW(rmdir("dir/file"));
  SHOW(rmdir("dir/."));
  SHOW(unlink("dir"));
  show_file("./dir//../dir/./file");
}
