#include "lib/tool.h"

static void run(void) {
  char **words = operands(0, ANY_NUMBER);
  Buffer lines = {0};
  while (lines.length < CHUNK_SIZE) {
    if (!*words)
      append(&lines, "y\n", 2);
    for (char **word = words; *word; word++) {
      append(&lines, *word, strlen(*word));
      append_byte(&lines, word[1] ? ' ' : '\n');
    }
  }
  while (write_all(STDOUT_FILENO, lines.bytes, lines.length)) {
  }
  die("write error");
}

const Tool yes_tool = {"yes", run, .usage = "[WORD...]"};
