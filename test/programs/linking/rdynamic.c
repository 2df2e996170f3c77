// With -rdynamic, libraries and dlsym see the program's own symbols.
// @library needy
// @flags -rdynamic
#include "libraries.h"

int shown = 3;

int from_program(int value) {
  return value + shown;
}

int optional(void) {
  return 2;
}

int main(void) {
  void *library = open_library("./libneedy.so", RTLD_NOW);
  SHOW(call(library, "needs_program"));
  SHOW(call(library, "harmless"));
  SHOW(symbol(open_library(NULL, RTLD_LAZY), "shown") == &shown);
  SHOW(symbol(RTLD_DEFAULT, "from_program") == (void *)from_program);
}
