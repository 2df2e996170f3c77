#include "check.h"
#include <paths.h>

int main(void) {
  char line[64];
  FILE *from = popen("echo out; exit 3", "r");
  SAY("read %s", strtok(fgets(line, sizeof line, from), "\n"));
  SHOW(fcntl(fileno(from), F_GETFD));
  describe_status("reader", pclose(from));

  // The first would never end if the second held its pipe.
  FILE *first = popen("tr a-z A-Z", "w"), *second = popen("cat", "we");
  SHOW(fcntl(fileno(second), F_GETFD));
  fputs("first\n", first);
  fputs("second\n", second);
  describe_status("first", pclose(first));
  describe_status("second", pclose(second));

  describe_status("killed", pclose(popen("kill $$", "r")));
  describe_status("missing", pclose(popen("./missing 2>" _PATH_DEVNULL, "r")));
  SHOW(popen("true", "rw") ? 0 : -1);

  // The pipe then gets the descriptors that the shell is to have.
  MUST(close(STDIN_FILENO));
  FILE *to = popen("cat", "w");
  fputs("without stdin\n", to);
  describe_status("writer", pclose(to));
  SHOW(wait(NULL));
}
