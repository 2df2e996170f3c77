#include "sed.h"

// What sed does next, after a command has run.
typedef enum { GO_ON, JUMP, END_CYCLE, DELETE, RESTART, QUIT, QUIT_SILENTLY } Sequel;

static Space pattern_space, hold_space = {.has_newline = true};
static bool is_quiet, has_substituted;
// The a and r commands whose output is due at the end of the cycle.
static const Command **appended;
static size_t appended_count;

static bool matches(const Address *address) {
  switch (address->kind) {
  case AT_LINE:
    return line_number == address->number;
  case AT_LAST_LINE:
    return is_last_line();
  case AT_MATCH:
    return match_space(address->pattern, &pattern_space.text);
  default:
    return true;
  }
}

// Returns whether the current line is in the command's address range. Also updates
// command->is_in_range, which says whether the range continues after this line.
static bool is_in_range(Command *command) {
  const Address *last = &command->last;
  bool is_counted = last->kind == AT_LINE || last->kind == LINES_LATER;
  long long origin = last->kind == LINES_LATER ? command->range_start : 0;
  // Because of n, d and jumps, a command may never see the first or last line of its range.
  if (is_counted && line_number - origin > last->number)
    command->is_in_range = false;

  bool is_first = !command->is_in_range;
  if (is_first) {
    bool is_overdue = command->first.kind == AT_LINE && command->range_start == 0 &&
                      line_number > command->first.number &&
                      (last->kind != AT_LINE || line_number <= last->number);
    if (!is_overdue && !matches(&command->first))
      return false;
    command->range_start = line_number;
    origin = last->kind == LINES_LATER ? line_number : 0;
    // In a range 0,/regex/ the end may match on the very first line, unlike in 1,/regex/.
    is_first = command->first.kind != AT_LINE || command->first.number > 0;
  }
  command->is_in_range = is_counted ? line_number - origin < last->number
                                    : (is_first && last->kind == AT_MATCH) || !matches(last);
  return true;
}

static bool is_selected(Command *command) {
  bool applies = command->last.kind == NO_ADDRESS ? matches(&command->first) : is_in_range(command);
  return applies != command->is_negated;
}

static void emit_pattern_space(Output *output) {
  emit(output, pattern_space.text.bytes, pattern_space.text.length, pattern_space.has_newline);
}

static void emit_text(const Command *command) {
  emit_raw(main_output, command->text.bytes, command->text.length);
}

// A file that cannot be read counts as empty.
static void emit_file(const char *path) {
  FILE *file = fopen(path, "r");
  if (!file)
    return;
  char chunk[CHUNK_SIZE];
  for (size_t length; (length = fread(chunk, 1, sizeof chunk, file)) > 0;)
    emit_raw(main_output, chunk, length);
  fclose(file);
}

static void emit_appended(void) {
  for (size_t i = 0; i < appended_count; i++)
    appended[i]->name == 'r' ? emit_file(appended[i]->text.bytes) : emit_text(appended[i]);
  appended_count = 0;
}

static bool advance(Space *space) {
  emit_appended();
  has_substituted = false;
  return read_next_line(space);
}

static void copy_space(Space *to, const Space *from) {
  assign(&to->text, from->text.bytes, from->text.length);
  to->has_newline = from->has_newline;
}

static void append_space(Space *to, const Space *from) {
  append_byte(&to->text, '\n');
  append(&to->text, from->text.bytes, from->text.length);
  to->has_newline = from->has_newline;
}

static Sequel fetch_line(bool appends) {
  static Space line;
  // With no next line, POSIX has N quit without printing the pattern space. We print it, as scripts
  // written for GNU sed expect.
  if (is_last_line())
    return END_CYCLE;
  if (!appends && !is_quiet)
    emit_pattern_space(main_output);
  advance(&line);
  (appends ? append_space : copy_space)(&pattern_space, &line);
  return GO_ON;
}

static size_t first_line_length(void) {
  const Buffer *text = &pattern_space.text;
  const char *newline = memchr(text->bytes, '\n', text->length);
  return newline ? (size_t)(newline - text->bytes) : text->length;
}

static Sequel delete_first_line(void) {
  Buffer *text = &pattern_space.text;
  size_t removed = first_line_length() + 1;
  if (removed > text->length)
    return DELETE;
  text->length -= removed;
  memmove(text->bytes, text->bytes + removed, text->length + 1);
  return RESTART;
}

static void perform_substitution(const Command *command) {
  if (!substitute(&command->substitution, &pattern_space.text))
    return;
  has_substituted = true;
  if (command->substitution.prints)
    emit_pattern_space(main_output);
  if (command->output)
    emit_pattern_space(command->output);
}

// Runs a command that does not change the flow of control.
static void perform_plain(const Command *command) {
  Buffer *text = &pattern_space.text;
  Space held = hold_space;
  char number[32];
  switch (command->name) {
  case '=':
    emit(main_output, number, sprintf(number, "%lld", line_number), true);
    break;
  case 'a':
  case 'r':
    PUSH(appended, appended_count, command);
    break;
  case 'g':
  case 'G':
    (command->name == 'g' ? copy_space : append_space)(&pattern_space, &hold_space);
    break;
  case 'h':
  case 'H':
    (command->name == 'h' ? copy_space : append_space)(&hold_space, &pattern_space);
    break;
  case 'i':
    emit_text(command);
    break;
  case 'l':
    emit_visibly(main_output, text);
    break;
  case 'p':
  case 'w':
    emit_pattern_space(command->output ? command->output : main_output);
    break;
  case 'P':
    emit(main_output, text->bytes, first_line_length(),
         first_line_length() < text->length || pattern_space.has_newline);
    break;
  case 's':
    perform_substitution(command);
    break;
  case 'x':
    hold_space = pattern_space;
    pattern_space = held;
    break;
  case 'y':
    for (size_t i = 0; i < text->length; i++)
      text->bytes[i] = command->text.bytes[(unsigned char)text->bytes[i]];
    break;
  }
}

static Sequel perform(const Command *command) {
  switch (command->name) {
  case 'b':
    return JUMP;
  case 't':
    if (!has_substituted)
      return GO_ON;
    has_substituted = false;
    return JUMP;
  case 'c':
    if (!command->is_in_range || command->is_negated)
      emit_text(command);
    return DELETE;
  case 'd':
    return DELETE;
  case 'D':
    return delete_first_line();
  case 'n':
  case 'N':
    return fetch_line(command->name == 'N');
  case 'q':
  case 'Q':
    if (command->status)
      exit_status = command->status;
    return command->name == 'q' ? QUIT : QUIT_SILENTLY;
  default:
    perform_plain(command);
    return GO_ON;
  }
}

static Sequel run_cycle(Script *script) {
  for (size_t i = 0; i < script->count; i++) {
    Command *command = &script->commands[i];
    Sequel sequel = is_selected(command) ? perform(command) : command->name == '{' ? JUMP : GO_ON;
    // The loop's increment skips the target, which is only a label or a closing brace.
    if (sequel == JUMP)
      i = command->target;
    else if (sequel != GO_ON)
      return sequel;
  }
  return END_CYCLE;
}

bool execute(Script *script, bool quietly) {
  is_quiet = quietly;
  assign(&hold_space.text, "", 0);
  for (size_t i = 0; i < script->count; i++) {
    script->commands[i].is_in_range = false;
    script->commands[i].range_start = 0;
  }
  for (Sequel sequel = END_CYCLE; sequel == RESTART || advance(&pattern_space);) {
    sequel = run_cycle(script);
    if (sequel == QUIT_SILENTLY)
      return false;
    if (!is_quiet && (sequel == END_CYCLE || sequel == QUIT))
      emit_pattern_space(main_output);
    emit_appended();
    if (sequel == QUIT)
      return false;
  }
  return true;
}
