// rename, and the calls that start at a directory's descriptor.
#include "check.h"

int main(void) {
  new_file("a", "first");
  int replaced = new_file("b", "second");
  SHOW(rename("a", "b"));
  show_file("b");
  SHOW(access("a", F_OK));
  SHOW(stat_of(replaced).st_nlink);
  show_read("the replaced file", replaced, 99);

  MUST(link("b", "twin"));
  SHOW(rename("b", "twin"));
  SHOW(access("b", F_OK));

  MUST(mkdir("outer", 0777));
  MUST(mkdir("outer/inner", 0777));
  MUST(mkdir("empty", 0777));
  SHOW(rename("missing", "c"));
  SHOW(rename("b", "missing/c"));
  SHOW(rename("b", "empty"));
  SHOW(rename("b", "c/"));
  SHOW(rename("empty", "b"));
  SHOW(rename("empty", "outer"));
  SHOW(rename("outer", "outer/inner/deeper"));
  SHOW(rename("outer/inner", "outer"));
  SHOW(rename("outer/.", "c"));

  // A descriptor and a working directory follow their directory as it moves.
  int home = MUST(open(".", O_RDONLY)), inner = MUST(open("outer/inner", O_RDONLY));
  SHOW(fchdir(inner));
  SHOW(renameat(home, "outer/inner/", home, "empty"));
  SAY("now in %s", strrchr(getcwd(NULL, 0), '/'));
  show_file("../b");
  SHOW(fchdir(replaced));
  SHOW(fchdir(99));
  MUST(fchdir(home));
  SHOW(mkdirat(inner, "made", 0777));
  SHOW(symlinkat("made", inner, "link"));
  SHOW(renameat(inner, "link", inner, "moved"));
  SHOW(access("empty/moved/.", F_OK));
  SHOW(unlinkat(inner, "made", AT_REMOVEDIR));
  SHOW(mkdirat(replaced, "x", 0777));
  SHOW(renameat(99, "x", inner, "y"));
}
