#include "check.h"

int main(void) {
  char first[] = "fileXXXXXX", second[] = "fileXXXXXX", suffixed[] = "XXXXXX.c";
  SHOW((stat_of(mkstemp(first)).st_mode & 0777) == 0600);
  SHOW(fcntl(mkostemp(second, O_CLOEXEC), F_GETFD));
  SHOW(strcmp(first, second) != 0 && access(first, R_OK | W_OK) == 0);
  SHOW(mkstemps(suffixed, 2) > 0 && strcmp(suffixed + 6, ".c") == 0);
  SHOW(mkstemp((char[]){"fewXXXXX"}));
  SHOW(mkstemp((char[]){"missing/XXXXXX"}));

  char directory[] = "dirXXXXXX";
  SHOW(stat_of(open(mkdtemp(directory), O_RDONLY)).st_mode == (S_IFDIR | 0700));

  FILE *file = tmpfile();
  SHOW(stat_of(fileno(file)).st_nlink);
  fputs("nameless", file);
  rewind(file);
  show_read("tmpfile", fileno(file), 99);
}
