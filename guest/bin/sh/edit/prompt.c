#include "edit/edit.h"
#include "expand/expand.h"
#include "run/run.h"

#include <signal.h>
#include <unistd.h>

static bool can_edit(struct termios *modes) {
  return options[OPTION_EMACS] && !equal(variable_or("TERM", ""), "dumb") &&
         isatty(STDERR_FILENO) && tcgetattr(STDIN_FILENO, modes) == 0 && modes->c_lflag & ECHO;
}

static void restore_modes(void *modes) {
  tcsetattr(STDIN_FILENO, TCSADRAIN, modes);
}

static enum edit_result read_edited(const char *prompt, struct text *line, struct termios *usual) {
  struct termios modes = *usual;
  modes.c_lflag &= ~(ICANON | ECHO | IEXTEN);
  modes.c_cc[VMIN] = 1;
  modes.c_cc[VTIME] = 0;
  modes.c_cc[VSUSP] = modes.c_cc[VQUIT] = _POSIX_VDISABLE;
  defer(restore_modes, usual);
  tcsetattr(STDIN_FILENO, TCSADRAIN, &modes);
  return edit_line(prompt, line);
}

static enum edit_result read_plain(const char *prompt, struct text *line) {
  fputs(prompt, stderr);
  enum read_result result;
  while ((result = read_stdin_line(line, '\n')) == READ_INTERRUPTED) {
    if (is_pending(SIGINT))
      return EDIT_INTERRUPTED;
    run_traps();
  }
  return result == READ_END && line->length == 0 ? EDIT_END : EDIT_DONE;
}

void prompt_for_line(struct text *buffer, bool continues_command) {
  for (;;) {
    struct scope scope = scope_open();
    const char *prompt = expand_variable(continues_command ? "PS2" : "PS1");
    struct text line = {0};
    struct termios usual;
    enum edit_result result =
        can_edit(&usual) ? read_edited(prompt, &line, &usual) : read_plain(prompt, &line);
    if (result == EDIT_DONE) {
      text_add_bytes(buffer, line.bytes, line.length);
      history_add(line.bytes);
    }
    scope_close(scope);
    if (result != EDIT_INTERRUPTED)
      return;
    run_traps(); // This returns only if SIGINT has a trap.
    fputc('\n', stderr);
  }
}
