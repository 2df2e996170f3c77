// wasi-libc accepts any locale name, and then acts as C.UTF-8. This check makes setlocale fail for
// a locale that does not exist.
#include "wrap.h"
#include <locale.h>
#include <stdbool.h>
#include <string.h>

static bool is_known(const char *name, size_t length) {
  static const char *const names[] = {"",       "C",           "POSIX",     "C.UTF-8",
                                      "C.utf8", "en_US.UTF-8", "en_US.utf8"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    if (strlen(names[i]) == length && memcmp(names[i], name, length) == 0)
      return true;
  return false;
}

WRAP(char *, setlocale, (int category, const char *name)) {
  // The name may come from a query of LC_ALL, which lists one name per category, separated by ";".
  for (const char *rest = name; rest && *rest; rest += *rest == ';') {
    size_t length = strcspn(rest, ";");
    if (!is_known(rest, length))
      return NULL;
    rest += length;
  }
  return __inner_setlocale(category, name);
}
