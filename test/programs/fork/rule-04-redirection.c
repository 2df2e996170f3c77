// A child redirects its stdin and stdout as a shell would, and the parent's stay as they were.
#include "check.h"

int main(void) {
  close(new_file("in", "20 22"));
  join(SPAWN({
    int left, right;
    close(STDIN_FILENO);
    MUST(open("in", O_RDONLY));
    MUST(dup2(new_file("out", ""), STDOUT_FILENO));
    if (scanf("%d %d", &left, &right) == 2)
      printf("sum %d", left + right);
  }));
  show_file("out");
  show_read("the parent's stdin", STDIN_FILENO, 10);
}
