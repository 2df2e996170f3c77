// Alias substitution replaces the alias's name with its value in the source's buffer. The lexer
// then reads the value from there.
#include "parse/parse.h"

struct table aliases;

// A substituted value that the lexer has not read to its end. The list starts with the innermost.
struct alias_use {
  struct alias_use *outer;
  size_t end;
  bool ends_with_blank;
  char name[];
};

bool alias_substitute(struct source *source, const char *name, size_t start) {
  const char *value = table_get(&aliases, name);
  if (!value)
    return false;
  for (struct alias_use *use = source->aliases; use; use = use->outer) {
    if (equal(use->name, name))
      return false;
  }

  size_t length = strlen(value), end = start + length;
  text_splice(&source->buffer, start, source->position, value, length);
  for (struct alias_use *use = source->aliases; use; use = use->outer)
    use->end = end + (use->end > source->position ? use->end - source->position : 0);
  source->position = start;

  struct alias_use *use = allocate(sizeof *use + strlen(name) + 1);
  *use = (struct alias_use){source->aliases, end, length && is_one_of(value[length - 1], " \t")};
  strcpy(use->name, name);
  source->aliases = use;
  return true;
}

bool aliases_expire(struct source *source, size_t position) {
  bool ends_with_blank = false;
  while (source->aliases && source->aliases->end <= position) {
    struct alias_use *use = source->aliases;
    source->aliases = use->outer;
    ends_with_blank |= use->ends_with_blank;
    free(use);
  }
  return ends_with_blank;
}
