// The lines that the user has typed. They outlast the shell only if HISTFILE names a file.
#include "builtins/builtins.h"
#include "edit/edit.h"

#include <fcntl.h>
#include <unistd.h>

enum { DEFAULT_SIZE = 500 };

static char **lines; // The oldest first.
static int count, forgotten;

const char *history_get(int age) {
  return age >= 1 && age <= count ? lines[count - age] : NULL;
}

// Returns false for a line that is blank, or the same as the last.
static bool remember(const char *typed) {
  struct scope scope = scope_open();
  const char *line = scratch_copy(typed, strcspn(typed, "\n"));
  bool is_new = line[strspn(line, " \t")] && !(count > 0 && equal(line, history_get(1)));
  if (is_new) {
    lines = reallocate(lines, (count + 1) * sizeof *lines);
    lines[count] = duplicate(line);
    count++;
  }
  scope_close(scope);

  int size = parse_count(variable_or("HISTSIZE", ""));
  for (; count > (size < 0 ? DEFAULT_SIZE : size); forgotten++) {
    free(lines[0]);
    memmove(lines, lines + 1, --count * sizeof *lines);
  }
  return is_new;
}

void history_add(const char *line) {
  const char *path = variable_get("HISTFILE");
  int fd = remember(line) && path ? open(path, O_WRONLY | O_CREAT | O_APPEND, 0600) : -1;
  if (fd >= 0) {
    dprintf(fd, "%s", line);
    close(fd);
  }
}

void history_load(void) {
  FILE *file = fopen(variable_or("HISTFILE", ""), "r");
  if (!file)
    return;
  char *line = NULL;
  for (size_t capacity = 0; getline(&line, &capacity, file) > 0;)
    remember(line);
  free(line);
  fclose(file);
}

int history_builtin(int argc, UNUSED char **argv) {
  if (argc > 1) {
    complain("usage: history");
    return STATUS_ERROR;
  }
  for (int i = 0; i < count; i++)
    printf("%5d  %s\n", forgotten + i + 1, lines[i]);
  return 0;
}
