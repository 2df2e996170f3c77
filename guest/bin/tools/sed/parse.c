#include "sed.h"
#include <ctype.h>

enum { BYTE_VALUES = 256 };

// The script ends with a newline.
static const char *source, *next;
static int regex_flags;

static _Noreturn void refuse_script(const char *problem) {
  int line = 1;
  for (const char *at = source; at + 1 < next; at++)
    line += *at == '\n';
  refuse("line %d of the script: %s", line, problem);
}

static void skip_blanks(void) {
  next += strspn(next, " \t");
}

static bool accept(char wanted) {
  bool is_there = *next == wanted;
  next += is_there;
  return is_there;
}

static bool is_at_digit(void) {
  return isdigit((unsigned char)*next);
}

static long long read_number(void) {
  return strtoll(next, (char **)&next, 10);
}

static char read_delimiter(void) {
  if (!*next || *next == '\n' || *next == '\\')
    refuse_script("a delimiter is missing");
  return *next++;
}

// What \n, \t and the like stand for, or 0. \b is left to regular expressions.
static char control_byte(char letter) {
  return letter == 'b' ? 0 : escaped_byte(letter);
}

// Reads up to and including the closing delimiter. Decodes escapes such as \n. An escaped delimiter
// loses its backslash, unless the delimiter is among `specials`.
static Buffer read_delimited(char delimiter, const char *specials, bool has_brackets) {
  Buffer text = {0};
  assign(&text, "", 0);
  for (const char *brackets_end = next; next < brackets_end || !accept(delimiter);) {
    bool is_in_brackets = next < brackets_end;
    if (!*next || *next == '\n')
      refuse_script("a closing delimiter is missing");
    if (*next == '[' && has_brackets && !is_in_brackets)
      brackets_end = skip_brackets(next);
    char byte = *next++;
    if (byte == '\\' && *next == delimiter && !is_in_brackets) {
      append(&text, "\\", strchr(specials, delimiter) != NULL);
      byte = *next++;
    } else if (byte == '\\' && control_byte(*next)) {
      byte = control_byte(*next++);
    } else if (byte == '\\' && *next && (!is_in_brackets || *next == '\\')) {
      append(&text, "\\", *next != '\n');
      byte = *next++;
    }
    append_byte(&text, byte);
  }
  return text;
}

static Buffer read_regex(char delimiter) {
  return read_delimited(delimiter, regex_flags & REG_EXTENDED ? ".[*^$(){}|+?" : ".[*^$", true);
}

static const Pattern *finish_regex(Buffer text, int flags) {
  const Pattern *pattern = text.length ? compile_pattern(text.bytes, regex_flags | flags) : NULL;
  free(text.bytes);
  return pattern;
}

static Address read_address(void) {
  skip_blanks();
  if (is_at_digit())
    return (Address){AT_LINE, .number = read_number()};
  if (accept('$'))
    return (Address){.kind = AT_LAST_LINE};
  if (*next != '/' && !accept('\\'))
    return (Address){.kind = NO_ADDRESS};
  Buffer regex = read_regex(read_delimiter());
  return (Address){AT_MATCH, .pattern = finish_regex(regex, accept('I') ? REG_ICASE : 0)};
}

static void read_addresses(Command *command) {
  command->first = read_address();
  skip_blanks();
  if (command->first.kind != NO_ADDRESS && accept(',')) {
    skip_blanks();
    bool is_relative = accept('+');
    command->last = read_address();
    if (is_relative ? command->last.kind != AT_LINE : command->last.kind == NO_ADDRESS)
      refuse_script("an address is missing after the comma");
    if (is_relative)
      command->last.kind = LINES_LATER;
  }
  if (command->first.kind == AT_LINE && command->first.number == 0 &&
      command->last.kind != AT_MATCH)
    refuse_script("there is no line 0");
  for (skip_blanks(); accept('!'); skip_blanks())
    command->is_negated = true;
}

static Buffer read_until(const char *ends) {
  Buffer text = {0};
  skip_blanks();
  assign(&text, next, strcspn(next, ends));
  next += text.length;
  return text;
}

static Buffer read_path(void) {
  Buffer path = read_until("\n");
  if (path.length == 0)
    refuse_script("a file name is missing");
  return path;
}

// Reads the text of an a, c or i command. It follows a backslash and a newline, or else is on the
// command's own line.
static Buffer read_text(void) {
  skip_blanks();
  if (accept('\\'))
    accept('\n');
  else if (*next == '\n')
    refuse_script("the text is missing");
  Buffer text = {0};
  for (; *next && *next != '\n'; next++) {
    bool is_escaped = accept('\\');
    append_byte(&text, is_escaped && control_byte(*next) ? control_byte(*next) : *next);
  }
  if (*next)
    append_byte(&text, '\n');
  return text;
}

static void check_references(const Substitution *substitution) {
  for (const char *at = substitution->replacement.bytes; (at = strchr(at, '\\')); at += 2) {
    if (strchr("LUluE", at[1]))
      refuse_script("a replacement cannot change case");
    if (substitution->pattern && isdigit((unsigned char)at[1]) &&
        (size_t)(at[1] - '0') > count_groups(substitution->pattern))
      refuse_script("the replacement refers to a group that the pattern lacks");
  }
}

static void read_substitution(Command *command) {
  Substitution *substitution = &command->substitution;
  char delimiter = read_delimiter();
  Buffer regex = read_regex(delimiter);
  substitution->replacement = read_delimited(delimiter, "&", false);
  substitution->occurrence = 1;
  int flags = 0;
  for (;;) {
    if (accept('g'))
      substitution->is_global = true;
    else if (accept('p'))
      substitution->prints = true;
    else if (accept('i') || accept('I'))
      flags = REG_ICASE;
    else if (is_at_digit() && *next != '0')
      substitution->occurrence = read_number();
    else
      break;
  }
  if (accept('w'))
    command->output = open_output(read_path().bytes);
  substitution->pattern = finish_regex(regex, flags);
  check_references(substitution);
}

static void read_translation(Command *command) {
  char delimiter = read_delimiter();
  Buffer from = read_delimited(delimiter, "", false), to = read_delimited(delimiter, "", false);
  for (int byte = 0; byte < BYTE_VALUES; byte++)
    append_byte(&command->text, byte);
  const char *a = from.bytes, *b = to.bytes;
  for (; *a && *b; a++, b++) {
    a += *a == '\\';
    b += *b == '\\';
    command->text.bytes[(unsigned char)*a] = *b;
  }
  if (*a || *b)
    refuse_script("the two strings of y differ in length");
  free(from.bytes);
  free(to.bytes);
}

static void read_operands(Command *command) {
  char name = command->name;
  if (!name || name == '\n')
    refuse_script("a command is missing");
  if (strchr(":}", name) && command->first.kind != NO_ADDRESS)
    refuse_script("this command takes no address");
  if (strchr("qQ", name) && command->last.kind != NO_ADDRESS)
    refuse_script("this command takes only one address");

  if (strchr("aci", name)) {
    command->text = read_text();
  } else if (strchr(":bt", name)) {
    command->text = read_until(name == ':' ? "; \t\n" : "}; \t\n");
    if (name == ':' && command->text.length == 0)
      refuse_script("a label is missing");
  } else if (name == 'r') {
    command->text = read_path();
  } else if (name == 'w') {
    command->output = open_output(read_path().bytes);
  } else if (name == 's') {
    read_substitution(command);
  } else if (name == 'y') {
    read_translation(command);
  } else if (name == 'q' || name == 'Q') {
    skip_blanks();
    command->status = is_at_digit() ? read_number() : 0;
  } else if (!strchr("{}=DdGgHhlNnPpx", name)) {
    refuse_script(format_text("unknown command '%c'", name));
  }

  skip_blanks();
  if (!strchr("{:", name) && !strchr(";}#\n", *next))
    refuse_script("there are extra characters after the command");
}

static size_t find_label(const Script *script, const char *label) {
  for (size_t i = 0; *label && i < script->count; i++)
    if (script->commands[i].name == ':' && strcmp(script->commands[i].text.bytes, label) == 0)
      return i;
  if (*label)
    refuse("there is no label '%s'", label);
  return script->count;
}

static void resolve_targets(Script *script) {
  size_t *open = resize(NULL, script->count + 1, sizeof *open), depth = 0;
  for (size_t i = 0; i < script->count; i++) {
    Command *command = &script->commands[i];
    if (command->name == 'b' || command->name == 't')
      command->target = find_label(script, command->text.bytes);
    else if (command->name == '{')
      open[depth++] = i;
    else if (command->name == '}' && depth == 0)
      refuse("unmatched }");
    else if (command->name == '}')
      script->commands[open[--depth]].target = i;
  }
  if (depth > 0)
    refuse("unmatched {");
  free(open);
}

Script parse_script(const char *text, int flags) {
  Script script = {0};
  source = next = text;
  regex_flags = flags;
  while (*(next += strspn(next, "; \t\n"))) {
    if (*next == '#') {
      next += strcspn(next, "\n");
      continue;
    }
    Command command = {0};
    read_addresses(&command);
    command.name = *next++;
    read_operands(&command);
    PUSH(script.commands, script.count, command);
  }
  resolve_targets(&script);
  return script;
}
