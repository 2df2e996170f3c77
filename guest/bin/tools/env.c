#include "lib/tool.h"

static void run(void) {
  for (int option; (option = next_option());) {
    if (option == 'i')
      clearenv();
    else if (unsetenv(optarg) < 0)
      die("cannot unset '%s'", optarg);
  }
  char **words = operands(0, ANY_NUMBER);
  if (*words && strcmp(*words, "-") == 0) {
    clearenv();
    words++;
  }
  for (; *words && strchr(*words, '='); words++)
    if (putenv(*words) != 0)
      die("cannot set '%s'", *words);
  if (*words)
    become_command(words);
  for (char **variable = environ; variable && *variable; variable++)
    puts(*variable);
}

const Tool env_tool = {"env", run, "+iu:", "[-i] [-u NAME] [NAME=VALUE...] [COMMAND...]", 125};
