// The shell shares stdin with the commands that it runs, so it must not consume input beyond the
// line that it needs.
#include "run/run.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK_BYTES = 256 };

// Waits for input on stdin. Returns false if a caught signal comes first. Signals stay blocked
// until ppoll starts to wait, so that none can be missed between the check and the wait.
static bool await_input(void) {
  sigset_t all, usual;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, &usual);
  struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
  while (!pending_signal() && ppoll(&input, 1, NULL, &usual) < 0 && errno == EINTR)
    continue;
  sigprocmask(SIG_SETMASK, &usual, NULL);
  return !pending_signal();
}

enum read_result read_stdin_byte(char *byte) {
  for (bool must_wait = catches_signals();; must_wait = true) {
    if (must_wait && !await_input())
      return READ_INTERRUPTED;
    ssize_t count = read(STDIN_FILENO, byte, 1);
    if (count >= 0 || (errno != EINTR && errno != EAGAIN))
      return count == 1 ? READ_DONE : READ_END;
  }
}

// A file can be read in blocks, because lseek can give back what was read beyond the line.
static enum read_result read_file_line(struct text *line, char delimiter) {
  char block[BLOCK_BYTES];
  for (ssize_t count; (count = read(STDIN_FILENO, block, sizeof block)) > 0;) {
    char *end = memchr(block, delimiter, count);
    ssize_t length = end ? end + 1 - block : count;
    text_add_bytes(line, block, length);
    if (end) {
      lseek(STDIN_FILENO, length - count, SEEK_CUR);
      return READ_DONE;
    }
  }
  return READ_END;
}

enum read_result read_stdin_line(struct text *line, char delimiter) {
  struct stat input;
  if (fstat(STDIN_FILENO, &input) == 0 && S_ISREG(input.st_mode))
    return read_file_line(line, delimiter);
  for (;;) {
    char byte;
    enum read_result result = read_stdin_byte(&byte);
    if (result != READ_DONE)
      return result;
    text_add_char(line, byte);
    if (byte == delimiter)
      return READ_DONE;
  }
}
