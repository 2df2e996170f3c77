#include "lib/files.h"
#include <signal.h>

typedef struct {
  const char *name;
  int fd;
} Output;

static void run(void) {
  int placement = O_TRUNC;
  for (int option; (option = next_option());) {
    if (option == 'a')
      placement = O_APPEND;
    else
      signal(SIGINT, SIG_IGN);
  }

  Output *outputs = NULL;
  size_t count = 0;
  PUSH(outputs, count, (Output){"standard output", STDOUT_FILENO});
  for (char **path = operands(0, ANY_NUMBER); *path; path++) {
    int fd = open(*path, O_WRONLY | O_CREAT | placement, 0666);
    if (fd < 0)
      complain("%s", *path);
    else
      PUSH(outputs, count, (Output){*path, fd});
  }

  char chunk[CHUNK_SIZE];
  ssize_t length = 0;
  while (count > 0 && (length = read(STDIN_FILENO, chunk, sizeof chunk)) > 0) {
    size_t working = 0;
    for (size_t i = 0; i < count; i++) {
      if (write_all(outputs[i].fd, chunk, length))
        outputs[working++] = outputs[i];
      else
        complain("%s", outputs[i].name);
    }
    count = working;
  }
  if (length < 0)
    complain("standard input");
  free(outputs);
}

const Tool tee_tool = {"tee", run, "ai", .usage = "[-ai] [FILE...]"};
