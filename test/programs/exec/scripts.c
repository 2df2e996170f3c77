// A #! line names an interpreter, with at most one argument. The interpreter may be a script.
#include "processes.h"

static void run_script(char *path, const char *text) {
  install_text(path, text, 0755);
  join(SPAWN({
    execl(path, "dropped", "one", "two", NULL);
    SAY("%s: %s", path, errno_name(errno));
  }));
}

int main(int argc, char **argv) {
  if (argc > 1) {
    for (int i = 0; i < argc; i++)
      printf("[%s]", argv[i]);
    return SAY(".");
  }
  install_copy("echo", argv[0], 0755);
  install_copy("forbidden", argv[0], 0644);
  install_text("text", "plain text\n", 0755);
  run_script("plain", "#!./echo\nthe body\n");
  run_script("./argument", "#!./echo -f\n");
  run_script("spaces", "#! \t./echo \t -a  -b \t\n");
  run_script("only-spaces", "#!./echo   \n");
  run_script("no-newline", "#!./echo -x");
  run_script("nested", "#!./argument inner\n");
  run_script("nested-twice", "#!nested outer\n");
  run_script("itself", "#!itself\n");
  run_script("no-interpreter", "#!\n");
  run_script("blank-interpreter", "#!  \n./echo\n");
  run_script("missing-interpreter", "#!./missing\n");
  run_script("forbidden-interpreter", "#!./forbidden\n");
  run_script("directory-interpreter", "#!/\n");
  run_script("text-interpreter", "#!./text\n");
  run_script("indented", " #!./echo\n");

  static char endless[10000] = "#!";
  memset(endless + 2, 'x', sizeof endless - 3);
  run_script("endless-line", endless);
  MUST(chmod("plain", 0644));
  SHOW(execl("plain", "plain", NULL));
}
