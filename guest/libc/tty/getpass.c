#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

// Without a terminal, it prompts on stderr and reads stdin.
char *getpass(const char *prompt) {
  static char *line;
  static size_t capacity;
  FILE *terminal = fopen("/dev/tty", "r+e");
  FILE *input = terminal ? terminal : stdin;
  int screen = terminal ? fileno(terminal) : STDERR_FILENO;

  struct termios usual;
  int is_hidden = tcgetattr(fileno(input), &usual) == 0;
  if (is_hidden) {
    struct termios hidden = usual;
    hidden.c_lflag &= ~(ECHO | ISIG);
    tcsetattr(fileno(input), TCSAFLUSH, &hidden);
  }
  dprintf(screen, "%s", prompt);
  ssize_t length = getline(&line, &capacity, input);
  if (line)
    line[length < 0 ? 0 : strcspn(line, "\n")] = '\0';
  if (is_hidden) {
    dprintf(screen, "\n");
    tcsetattr(fileno(input), TCSAFLUSH, &usual);
  }
  if (terminal)
    fclose(terminal);
  return line;
}
