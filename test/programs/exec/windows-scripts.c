// A `#!` line may come after a byte-order mark, and end in a carriage return.
// @forkbox-only Linux refuses both
#include "check.h"

int main(int argc, char **argv) {
  if (argc > 1)
    return SAY("[%s] [%s]", argv[1], argv[2]);
  char text[200];
  snprintf(text, sizeof text, "\xef\xbb\xbf#!%s -x\r\nrest\r\n", argv[0]);
  MUST(close(new_file("script", text)));
  MUST(chmod("script", 0755));
  MUST(execl("script", "script", NULL));
}
