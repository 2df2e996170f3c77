// The working directory is inherited, then private; a directory descriptor does not follow it.
#include "check.h"

static size_t home_length;

static void where(const char *who) {
  char path[1024];
  if (!getcwd(path, sizeof path))
    err(1, "getcwd");
  SAY("%s: ~%s", who, path + home_length);
}

int main(void) {
  char path[1024];
  home_length = strlen(getcwd(path, sizeof path));
  int home = MUST(open(".", O_RDONLY | O_DIRECTORY));
  MUST(mkdir("a", 0755));
  MUST(mkdirat(home, "a/b", 0755));
  SHOW(chdir("a"));
  join(SPAWN(where("child"), MUST(chdir("b")), where("child"), new_file("note", "made in b")));
  where("parent");
  show_file("b/note");
  show_read("from home", MUST(openat(home, "a/b/note", O_RDONLY)), 100);

  SHOW(chdir("missing"));
  SHOW(chdir("b/note"));
  SHOW(getcwd(path, 2) ? 0 : -1);
  SHOW(chdir(".."));
  where("parent");
  SHOW(chdir("/../.."));
  SAY("%s", getcwd(path, sizeof path));
}
