// A locale that does not exist is refused.
#include "check.h"

#include <locale.h>

int main(void) {
  SHOW(setlocale(LC_ALL, "xx_XX") == NULL);
  SAY("%s", setlocale(LC_ALL, NULL));
  SAY("%s", setlocale(LC_CTYPE, "C.UTF-8"));
  char *mixed = strdup(setlocale(LC_ALL, NULL));
  SAY("%s", setlocale(LC_ALL, "C"));
  SHOW(setlocale(LC_ALL, mixed) != NULL);
  SHOW(mblen("\xc3\xa9", 2));
}
