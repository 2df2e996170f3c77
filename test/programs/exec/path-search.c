// execvp tries each entry of PATH, and reports EACCES if it met a file that it may not run.
#include "processes.h"

static void search(const char *path, char *name) {
  join(SPAWN({
    printf("%s in \"%s\": ", name, path);
    fflush(stdout);
    setenv("PATH", path, 1);
    execvp(name, STRINGS(name, "child"));
    SAY("%s", errno_name(errno));
  }));
}

int main(int argc, char **argv) {
  if (argc > 1)
    return SAY("ran as %s", argc > 2 ? argv[1] : argv[0]);
  char *directories[] = {"first", "second", "denied", "closed", "nested", "nested/tool"};
  for (int i = 0; i < 6; i++)
    MUST(mkdir(directories[i], 0755));
  install_copy("here", argv[0], 0755);
  install_text("first/tool", "#!here first\n", 0755);
  install_text("second/tool", "#!here second\n", 0755);
  install_text("denied/tool", "#!here denied\n", 0644);
  MUST(chmod("closed", 0));

  search("first:second", "tool");
  search("second/:first", "tool");
  search("missing:here:denied:closed:nested:second", "tool");
  search("missing:denied:missing", "tool");
  search("closed", "tool");
  search("nested", "tool");
  search("first:second", "here");
  search(":first", "here");
  search("first:", "here");
  search("first::second", "here");
  search("", "here");
  search("first", "./here");
  search("first", "second/tool");
  search("first", "./tool");
  search("first", "");
  unsetenv("PATH");
  SHOW(execlp("no-such-tool", "no-such-tool", NULL));
  MUST(chmod("closed", 0755));
}
