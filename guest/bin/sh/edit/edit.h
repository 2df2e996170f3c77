// The line editor, with its history and completion.
#pragma once

#include "base/base.h"

// prompt.c

// Adds the line that the user types to `buffer`, or nothing at the end of the input.
void prompt_for_line(struct text *buffer, bool continues_command);

// keys.c

#define CONTROL(letter) ((letter) & 0x1f)
#define META(key) ((key) | 0x100)

enum {
  KEY_ESCAPE = 0x1b,
  KEY_BACKSPACE = 0x7f,
  KEY_DELETE = 0x200,
  KEY_UNKNOWN,
  KEY_END_OF_INPUT,
  KEY_INTERRUPT,
};

// Returns a byte or one of the codes above. Arrow keys and the like are returned as the Emacs keys
// that do the same.
int read_key(void);

// editor.c

struct editor {
  const char *prompt; // Only the last line of the prompt.
  struct text line;
  size_t cursor;
  int row, column; // The terminal's cursor, relative to the start of the prompt.
  int age;         // How far back in the history the line came from.
  char *draft;     // The line as typed, saved while the user browses the history.
  int last_key;
};

enum edit_result { EDIT_DONE, EDIT_END, EDIT_INTERRUPTED };

// Lets the user edit one line. The terminal must be in non-canonical mode, with echo off.
enum edit_result edit_line(const char *prompt, struct text *line);
void editor_insert(struct editor *editor, const char *bytes, size_t length);

// display.c

bool is_continuation_byte(char byte);
// The number of bytes in the UTF-8 sequence that starts with this one.
size_t sequence_length(char first);
// These step over a character together with its combining marks.
size_t next_character(const char *text, size_t at);
size_t previous_character(const char *text, size_t at);
int text_width(const char *text);
int terminal_columns(void);
void display_start(struct editor *editor, const char *prompt);
void display_refresh(struct editor *editor);
// Shows the end of the line from `start`, which has just been added.
void display_append(struct editor *editor, size_t start);
// Moves to the start of the row below the line.
void display_leave(struct editor *editor);

// history.c

void history_load(void);
void history_add(const char *line);
// The line typed `age` lines ago, from 1, or NULL.
const char *history_get(int age);

// complete.c

// Completes the word at the cursor. If nothing can be added and `lists` is set, shows the choices.
void complete(struct editor *editor, bool lists);
