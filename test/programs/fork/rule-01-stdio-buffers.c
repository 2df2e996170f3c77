// Unflushed stdio buffers and atexit handlers are copied; _exit discards both.
#include "check.h"

static const char *role = "parent";

static void farewell(void) {
  printf("atexit in the %s\n", role);
}

int main(void) {
  atexit(farewell);
  setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
  FILE *file = fopen("log", "w");
  fputs("once;", file);
  printf("buffered before the fork\n");

  join(SPAWN(role = "child"));
  join(SPAWN(role = "silent child", _exit(0)));
  fclose(file);
  show_file("log");
}
