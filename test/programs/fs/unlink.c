// An unlinked file lives on for those who hold it open, apart from a new file of its name.
#include "check.h"

int main(void) {
  struct stat status;
  int old = new_file("name", "old text");
  SHOW(stat("name", &status));
  SHOW(S_ISREG(status.st_mode) && status.st_ino == stat_of(old).st_ino);
  SHOW(status.st_nlink);
  SHOW(unlink("name"));
  SHOW(unlink("name"));
  SHOW(stat("name", &status));
  SHOW(stat_of(old).st_nlink);

  int fresh = new_file("name", "new text");
  SHOW(stat_of(fresh).st_ino != stat_of(old).st_ino);
  show_read("old", old, 100);
  show_file("name");
}
