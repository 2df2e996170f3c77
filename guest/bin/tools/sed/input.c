// Several files as one series of lines.
#include "sed.h"

long long line_number;
static char **paths;
static FILE *file;

void start_input(char **new_paths) {
  paths = new_paths;
  line_number = 0;
}

// sed reads ahead only here, when it must know whether more input follows. A line typed at a
// terminal is otherwise processed at once.
bool is_last_line(void) {
  for (; *paths; paths++) {
    if (!file && !(file = open_input(*paths))) {
      exit_status = UNREADABLE;
      continue;
    }
    if (ungetc(getc(file), file) != EOF)
      return false;
    close_input(file, *paths);
    file = NULL;
  }
  return true;
}

bool read_next_line(Space *line) {
  if (is_last_line() || !read_line(file, &line->text))
    return false;
  line->has_newline = strip_newline(&line->text);
  line_number++;
  return true;
}
