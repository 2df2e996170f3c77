// Symbols bind at first use, or at load when that is asked for. Bound ones work after _Fork.
// @library counter
// @library needy
// @library eager -Wl,-z,now
#include "libraries.h"

static void call_what_is_missing(void *library) {
  MUST(dup2(MUST(open("complaint", O_WRONLY | O_CREAT, 0600)), STDERR_FILENO));
  call(library, "needs_program");
}

int main(int argc, char **argv) {
  if (argc > 1)
    return !dlopen("./libneedy.so", RTLD_LAZY) && error_names("from_program") ? 0 : 1;

  SHOW(!dlopen("./libneedy.so", RTLD_NOW) && error_names("from_program"));
  SHOW(!dlopen("./libeager.so", RTLD_LAZY) && error_names("from_program"));
  char *environment[] = {"LD_BIND_NOW=1", NULL};
  reap("LD_BIND_NOW", SPAWN(execle(argv[0], argv[0], "again", NULL, environment), _exit(2)));

  void *needy = open_library("./libneedy.so", RTLD_LAZY);
  SHOW(call(needy, "harmless"));
  reap("first use", SPAWN(call_what_is_missing(needy)));
  char complaint[500] = "";
  MUST(read(MUST(open("complaint", O_RDONLY)), complaint, sizeof complaint - 1));
  SHOW(strstr(complaint, "undefined symbol: from_program") != NULL);

  int (*fails)(void) = symbol(open_library("./libcounter.so", RTLD_NOW), "fails_with_errno");
  pid_t child = MUST(_Fork());
  if (child == 0)
    _exit(fails() ? 0 : 1);
  reap("after _Fork", child);
}
