// What each key does to the line.
#include "edit/edit.h"

#include <ctype.h>

#define CLEAR_SCREEN "\033[H\033[2J"

// The text that was last cut ("killed", in Emacs's terms). ^Y pastes it back.
static struct text killed = {.on_heap = true};

void editor_insert(struct editor *editor, const char *bytes, size_t length) {
  size_t start = editor->cursor;
  text_splice(&editor->line, start, start, bytes, length);
  editor->cursor += length;
  if (editor->cursor == editor->line.length)
    display_append(editor, start);
  else
    display_refresh(editor);
}

static bool is_text(int key) {
  return key >= ' ' && key <= 0xff && key != KEY_BACKSPACE;
}

// Reads the rest of a UTF-8 character and inserts it whole, so that half of one is never drawn.
// Returns 0, or the key that arrived in place of one of its bytes.
static int insert_character(struct editor *editor, int first) {
  char bytes[4] = {(char)first};
  for (size_t i = 1; i < sequence_length(bytes[0]); i++) {
    int key = read_key();
    if (!is_text(key) || !is_continuation_byte((char)key))
      return key;
    bytes[i] = (char)key;
  }
  editor_insert(editor, bytes, sequence_length(bytes[0]));
  return 0;
}

static void erase(struct editor *editor, size_t start, size_t end) {
  text_splice(&editor->line, start, end, "", 0);
  editor->cursor = start;
}

static bool is_kill(int key) {
  return key == CONTROL('K') || key == CONTROL('U') || key == CONTROL('W') || key == META('d') ||
         key == META(KEY_BACKSPACE);
}

// Cuts a range of the line into `killed`. Consecutive cuts are joined, so ^Y pastes them all.
static void kill_range(struct editor *editor, size_t start, size_t end) {
  if (start == end)
    return;
  if (!is_kill(editor->last_key))
    text_truncate(&killed, 0);
  size_t at = start < editor->cursor ? 0 : killed.length;
  text_splice(&killed, at, at, editor->line.bytes + start, end - start);
  erase(editor, start, end);
}

static bool is_letter(char c) {
  return isalnum((unsigned char)c) || c & 0x80;
}

static bool is_not_blank(char c) {
  return c != ' ' && c != '\t';
}

static size_t word_start(const char *line, size_t at, bool (*is_in_word)(char)) {
  while (at > 0 && !is_in_word(line[at - 1]))
    at--;
  while (at > 0 && is_in_word(line[at - 1]))
    at--;
  return at;
}

static size_t word_end(const char *line, size_t at) {
  while (line[at] && !is_letter(line[at]))
    at++;
  while (is_letter(line[at]))
    at++;
  return at;
}

static void transpose(struct editor *editor) {
  const char *line = editor->line.bytes;
  size_t middle = line[editor->cursor] ? editor->cursor : previous_character(line, editor->cursor);
  size_t start = previous_character(line, middle), end = next_character(line, middle);
  if (middle == 0)
    return;
  const char *first = scratch_copy(line + start, middle - start);
  text_splice(&editor->line, end, end, first, middle - start);
  erase(editor, start, middle);
  editor->cursor = end;
}

static void recall(struct editor *editor, int age) {
  if (editor->age == 0)
    editor->draft = scratch_copy(editor->line.bytes, editor->line.length);
  const char *line = age == 0 ? editor->draft : history_get(age);
  if (!line)
    return;
  editor->age = age;
  text_splice(&editor->line, 0, editor->line.length, line, strlen(line));
  editor->cursor = editor->line.length;
}

static bool recall_match(struct editor *editor, const char *wanted, int age) {
  while (history_get(age) && !strstr(history_get(age), wanted))
    age++;
  if (!history_get(age))
    return false;
  recall(editor, age);
  editor->cursor = strstr(editor->line.bytes, wanted) - editor->line.bytes;
  return true;
}

// Searches the history, for ^R. Returns the key that ended the search, or 0 if that was ^G.
static int search_history(struct editor *editor) {
  const char *prompt = editor->prompt;
  int first_age = editor->age, key;
  struct text wanted = {0};
  for (bool found = true;;) {
    editor->prompt =
        scratch_format("(%s: %s) ", found ? "search" : "no match", text_string(&wanted));
    display_refresh(editor);
    key = read_key();
    int from = editor->age > 0 ? editor->age : 1;
    if (key == CONTROL('R')) {
      from = editor->age + 1;
    } else if (key == KEY_BACKSPACE || key == CONTROL('H')) {
      text_truncate(&wanted, previous_character(wanted.bytes, wanted.length));
      from = 1;
    } else if (is_text(key)) {
      text_add_char(&wanted, key);
    } else {
      break;
    }
    found = recall_match(editor, wanted.bytes, from);
  }
  if (key == CONTROL('G'))
    recall(editor, first_age);
  editor->prompt = prompt;
  display_refresh(editor);
  return key == CONTROL('G') ? 0 : key;
}

// The keys that move the cursor or change the line.
static void act(struct editor *editor, int key) {
  const char *line = editor->line.bytes;
  size_t cursor = editor->cursor;
  switch (key) {
  case CONTROL('A'):
    editor->cursor = 0;
    break;
  case CONTROL('E'):
    editor->cursor = editor->line.length;
    break;
  case CONTROL('B'):
    editor->cursor = previous_character(line, cursor);
    break;
  case CONTROL('F'):
    editor->cursor = next_character(line, cursor);
    break;
  case META('b'):
    editor->cursor = word_start(line, cursor, is_letter);
    break;
  case META('f'):
    editor->cursor = word_end(line, cursor);
    break;
  case CONTROL('H'):
  case KEY_BACKSPACE:
    erase(editor, previous_character(line, cursor), cursor);
    break;
  case CONTROL('D'):
  case KEY_DELETE:
    erase(editor, cursor, next_character(line, cursor));
    break;
  case CONTROL('K'):
    kill_range(editor, cursor, editor->line.length);
    break;
  case CONTROL('U'):
    kill_range(editor, 0, cursor);
    break;
  case CONTROL('W'):
    kill_range(editor, word_start(line, cursor, is_not_blank), cursor);
    break;
  case META(KEY_BACKSPACE):
    kill_range(editor, word_start(line, cursor, is_letter), cursor);
    break;
  case META('d'):
    kill_range(editor, cursor, word_end(line, cursor));
    break;
  case CONTROL('Y'):
    editor_insert(editor, text_string(&killed), killed.length);
    return;
  case CONTROL('T'):
    transpose(editor);
    break;
  case CONTROL('P'):
    recall(editor, editor->age + 1);
    break;
  case CONTROL('N'):
    recall(editor, editor->age - 1);
    break;
  case CONTROL('L'):
    fputs(CLEAR_SCREEN, stderr);
    editor->row = 0;
    break;
  default:
    return;
  }
  display_refresh(editor);
}

// A tab with only blanks before it is inserted, and does not complete. This keeps the indentation
// of a pasted program or Makefile.
static bool tab_is_text(const struct editor *editor) {
  return strspn(editor->line.bytes, " \t") >= editor->cursor;
}

enum edit_result edit_line(const char *prompt, struct text *line) {
  struct editor editor = {0};
  text_string(&editor.line);
  display_start(&editor, prompt);
  for (int key = 0;;) {
    key = key ? key : read_key();
    int next = 0;
    if (key == KEY_INTERRUPT) {
      act(&editor, CONTROL('E'));
      fputs("^C", stderr);
      return EDIT_INTERRUPTED;
    }
    if (key == KEY_END_OF_INPUT || (key == CONTROL('D') && editor.line.length == 0)) {
      display_leave(&editor);
      return EDIT_END;
    }
    if (key == '\r' || key == '\n') {
      display_leave(&editor);
      *line = editor.line;
      text_add_char(line, '\n');
      return EDIT_DONE;
    }
    if (is_text(key) || (key == '\t' && tab_is_text(&editor)))
      next = insert_character(&editor, key);
    else if (key == '\t')
      complete(&editor, editor.last_key == '\t');
    else if (key == CONTROL('R'))
      next = search_history(&editor);
    else
      act(&editor, key);
    editor.last_key = key;
    key = next;
  }
}
