// Draws the prompt and the line on an ANSI terminal, over as many rows as they need.
#include "edit/edit.h"

#include <sys/ioctl.h>
#include <unistd.h>
#include <wchar.h>

#define CLEAR_BELOW "\033[J"

enum { DEFAULT_COLUMNS = 80, REPLACEMENT_CHARACTER = 0xfffd };

struct place {
  int row, column;
};

bool is_continuation_byte(char byte) {
  return (byte & 0xc0) == 0x80;
}

size_t sequence_length(char first) {
  unsigned char byte = first;
  return byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 1;
}

// Returns the width in columns of the code point at *at, and moves *at past it.
static int step(const char *text, size_t *at) {
  unsigned char first = text[(*at)++];
  size_t length = sequence_length(first);
  if (length == 1)
    return 1;
  wchar_t code = first & 0x7f >> length;
  for (; length > 1 && is_continuation_byte(text[*at]); length--)
    code = code << 6 | (text[(*at)++] & 0x3f);
  int width = wcwidth(length == 1 ? code : REPLACEMENT_CHARACTER);
  return width < 0 ? 1 : width;
}

static bool is_combining(const char *text, size_t at) {
  return text[at] && step(text, &at) == 0;
}

size_t next_character(const char *text, size_t at) {
  if (text[at])
    step(text, &at);
  while (is_combining(text, at))
    step(text, &at);
  return at;
}

size_t previous_character(const char *text, size_t at) {
  while (at > 0 && (is_continuation_byte(text[--at]) || is_combining(text, at)))
    continue;
  return at;
}

int text_width(const char *text) {
  int width = 0;
  for (size_t at = 0; text[at];)
    width += step(text, &at);
  return width;
}

int terminal_columns(void) {
  struct winsize size;
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col
                                                                     : DEFAULT_COLUMNS;
}

// Where the cursor is after `length` bytes of text are written at `place`. A full row leaves it
// just beyond the edge, until the next character comes.
static struct place advance(struct place place, const char *text, size_t length, int columns) {
  for (size_t at = 0; at < length;) {
    if (text[at] == KEY_ESCAPE && text[at + 1] == '[') { // A colour in the prompt.
      at += 2 + strspn(text + at + 2, "0123456789;") + 1;
      continue;
    }
    int width = step(text, &at);
    if (place.column + width > columns)
      place = (struct place){place.row + 1, 0};
    place.column += width;
  }
  return place;
}

// Returns a copy in which tabs are spaces and other control characters are "?", so that each takes
// one column. A pasted line may contain them.
static char *visible(const char *text) {
  char *copy = scratch_copy(text, strlen(text));
  for (char *c = copy; *c; c++) {
    if ((unsigned char)*c < ' ' || *c == KEY_BACKSPACE)
      *c = *c == '\t' ? ' ' : '?';
  }
  return copy;
}

static void add_move(struct text *output, int count, char direction) {
  if (count > 0)
    text_add(output, scratch_format("\033[%d%c", count, direction));
}

// Adds the prompt and the line to `output`. What `output` already holds must leave the cursor where
// the prompt starts.
static void draw(struct editor *editor, struct text *output) {
  int columns = terminal_columns();
  const char *line = visible(editor->line.bytes);
  struct place start = advance((struct place){0}, editor->prompt, strlen(editor->prompt), columns);
  struct place end = advance(start, line, editor->line.length, columns);
  struct place cursor = advance(start, line, editor->cursor, columns);
  struct place after = advance(start, line, next_character(line, editor->cursor), columns);
  text_add(output, editor->prompt);
  text_add(output, line);
  if (end.column >= columns) {
    text_add(output, "\r\n");
    end = (struct place){end.row + 1, 0};
  }
  if (cursor.column >= columns || after.row > cursor.row)
    cursor = (struct place){cursor.row + 1, 0};
  if (editor->cursor < editor->line.length) {
    add_move(output, end.row - cursor.row, 'A');
    text_add(output, "\r");
    add_move(output, cursor.column, 'C');
  }
  editor->row = cursor.row;
  editor->column = cursor.column;
  fputs(output->bytes, stderr);
}

void display_start(struct editor *editor, const char *prompt) {
  const char *newline = strrchr(prompt, '\n');
  editor->prompt = newline ? newline + 1 : prompt;
  // Print a full row of spaces and a carriage return. The spaces wrap to a new row only if earlier
  // output left the cursor in the middle of one. Either way the prompt starts in the first column,
  // so redrawing it erases no output.
  struct text output = {0};
  text_add(&output, scratch_format("%*s\r", terminal_columns(), ""));
  text_add_bytes(&output, prompt, editor->prompt - prompt);
  draw(editor, &output);
}

void display_refresh(struct editor *editor) {
  struct scope scope = scope_open();
  struct text output = {0};
  add_move(&output, editor->row, 'A');
  text_add(&output, "\r" CLEAR_BELOW);
  draw(editor, &output);
  scope_close(scope);
}

void display_append(struct editor *editor, size_t start) {
  struct scope scope = scope_open();
  const char *added = visible(editor->line.bytes + start);
  int columns = terminal_columns();
  struct place end =
      advance((struct place){editor->row, editor->column}, added, strlen(added), columns);
  bool fills_row = end.column >= columns;
  fprintf(stderr, "%s%s", added, fills_row ? "\r\n" : "");
  editor->row = end.row + fills_row;
  editor->column = fills_row ? 0 : end.column;
  scope_close(scope);
}

void display_leave(struct editor *editor) {
  size_t cursor = editor->cursor;
  editor->cursor = editor->line.length;
  if (cursor < editor->line.length)
    display_refresh(editor);
  if (editor->column > 0 || editor->row == 0)
    fputc('\n', stderr);
  editor->cursor = cursor;
  editor->row = editor->column = 0;
}
