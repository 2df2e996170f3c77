// Small things that programs written on Linux use.
#include "check.h"
#include <pty.h>
#include <sys/cdefs.h>
#include <sys/param.h>
#include <sys/random.h>

static void ask_for_password(void) {
  int master;
  char screen[64];
  pid_t child = MUST(forkpty(&master, NULL, NULL, NULL));
  if (child == 0)
    exit(strcmp(getpass("?"), "secret") != 0);
  MUST(read(master, screen, 1));
  put(master, "secret\n");
  // No echo comes before the end of the line.
  MUST(read(master, screen, 1));
  SHOW(*screen);
  reap("getpass", child);
}

int main(void) {
  const char *text = "abcdef";
  char *copy = strdupa(text++);
  SAY("%s %s %s", copy, strndupa(text, 2), __STRING(word));
  SHOW(MAX(1, 2));

  char bytes[1000] = {0};
  SHOW(getrandom(bytes, sizeof bytes, GRND_NONBLOCK));
  SHOW(all_bytes_are(bytes + 900, 100, 0));
  SHOW(getrandom(bytes, 1, 0x100));
  SHOW(getrandom(escape(NULL), 1, 0));
  ask_for_password();
}
