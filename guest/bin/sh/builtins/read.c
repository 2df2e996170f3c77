#include "builtins/builtins.h"

#include <unistd.h>

struct line {
  struct text text;
  struct text escaped; // For each byte of the text, whether a backslash was before it.
  const char *separators;
};

static enum read_result read_line(struct line *line, char delimiter, bool is_raw) {
  for (bool continues = true; continues;) {
    struct text input = {0};
    enum read_result result = read_stdin_line(&input, delimiter);
    continues = false;
    for (size_t i = 0; i < input.length; i++) {
      bool is_escaped = !is_raw && input.bytes[i] == '\\' && delimiter != '\\';
      char c = input.bytes[i += is_escaped];
      continues = is_escaped && c == delimiter;
      if (c != '\0' && (is_escaped ? c != '\n' : c != delimiter)) {
        text_add_char(&line->text, c);
        text_add_char(&line->escaped, is_escaped);
      }
    }
    if (result != READ_DONE)
      return result;
  }
  return READ_DONE;
}

static bool is_separator(const struct line *line, size_t at) {
  return at < line->text.length && !line->escaped.bytes[at] &&
         is_one_of(line->text.bytes[at], line->separators);
}

static bool is_space(const struct line *line, size_t at) {
  return is_separator(line, at) && is_one_of(line->text.bytes[at], DEFAULT_IFS);
}

static size_t skip_space(const struct line *line, size_t at) {
  while (is_space(line, at))
    at++;
  return at;
}

static bool assign_fields(struct line *line, char **names) {
  const char *text = text_string(&line->text);
  size_t length = line->text.length;
  for (size_t start = skip_space(line, 0); *names; names++) {
    size_t end = start;
    while (end < length && !is_separator(line, end))
      end++;
    size_t next = skip_space(line, end);
    if (is_separator(line, next))
      next = skip_space(line, next + 1);
    // The last variable takes all the fields that are left.
    if (!names[1] && next < length) {
      for (end = length; is_space(line, end - 1);)
        end--;
    }
    if (!variable_set(*names, scratch_copy(text + start, end - start)))
      return false;
    start = next;
  }
  return true;
}

int read_builtin(UNUSED int argc, char **argv) {
  struct arguments arguments = arguments_of(argv);
  bool is_raw = false;
  char delimiter = '\n';
  for (int option; (option = next_option(&arguments, "rd:p:"));) {
    if (option == BAD_OPTION)
      return STATUS_ERROR;
    if (option == 'r')
      is_raw = true;
    else if (option == 'd')
      delimiter = *arguments.value;
    else if (isatty(STDIN_FILENO))
      fputs(arguments.value, stderr);
  }
  if (!*arguments.rest) {
    complain("usage: read [-r] [-d DELIMITER] [-p PROMPT] NAME...");
    return STATUS_ERROR;
  }
  for (char **name = arguments.rest; *name; name++) {
    if (!is_name(*name)) {
      complain("read: %s: invalid variable name", *name);
      return STATUS_ERROR;
    }
  }

  // Copy IFS, because it may be one of the variables that `read` assigns.
  const char *separators = variable_or("IFS", DEFAULT_IFS);
  struct line line = {.separators = scratch_copy(separators, strlen(separators))};
  enum read_result result = read_line(&line, delimiter, is_raw);
  if (!assign_fields(&line, arguments.rest))
    return STATUS_ERROR;
  return result == READ_INTERRUPTED ? STATUS_SIGNALED + pending_signal() : result == READ_END;
}
