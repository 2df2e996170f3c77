// Field splitting.
#include "expand/expand.h"

void add_literal(struct expansion *expansion, const char *bytes, size_t length, bool quoted) {
  if (length == 0 && !quoted)
    return;
  expansion->has_field = true;
  expansion->after_space = false;
  text_add_bytes(&expansion->value, bytes, length);
  for (size_t i = 0; expansion->wants_pattern && i < length; i++) {
    if (quoted && is_one_of(bytes[i], "\\*?[]!-"))
      text_add_char(&expansion->pattern, '\\');
    else if (!quoted && is_one_of(bytes[i], "*?["))
      expansion->has_wildcard = true;
    text_add_char(&expansion->pattern, bytes[i]);
  }
}

void end_field(struct expansion *expansion) {
  if (expansion->has_field) {
    const char *pattern = expansion->pattern.bytes;
    bool expands = expansion->has_wildcard && has_wildcard(pattern);
    if (!expands || !expand_pathname(pattern, expansion->fields))
      strings_add(expansion->fields, text_string(&expansion->value));
  }
  expansion->value = (struct text){0};
  text_truncate(&expansion->pattern, 0);
  expansion->has_field = expansion->has_wildcard = expansion->after_space = false;
}

static void add_separator(struct expansion *expansion, char separator) {
  if (!is_one_of(separator, DEFAULT_IFS)) {
    // A separator that is not white space ends a field, even an empty one, unless white space has
    // just ended it.
    expansion->has_field = !expansion->after_space;
    end_field(expansion);
  } else if (expansion->has_field) {
    end_field(expansion);
    expansion->after_space = true;
  }
}

void add_result(struct expansion *expansion, const char *string, bool quoted) {
  const char *separators = quoted || !expansion->fields ? "" : variable_or("IFS", DEFAULT_IFS);
  for (;;) {
    size_t length = strcspn(string, separators);
    add_literal(expansion, string, length, quoted);
    if (!string[length])
      return;
    add_separator(expansion, string[length]);
    string += length + 1;
  }
}
