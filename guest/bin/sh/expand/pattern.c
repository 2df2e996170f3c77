// Patterns with *, ? and […], matched by bytes.
#include "expand/expand.h"

#include <wctype.h>

static bool is_in_class(const char *name, size_t length, unsigned char c) {
  char copy[sizeof "xdigit"] = "";
  if (length < sizeof copy)
    memcpy(copy, name, length);
  return c < 0x80 && iswctype(c, wctype(copy));
}

// Reads one character of a bracket expression: c, \c, [.c.] or [=c=].
static unsigned char read_member(const char **pattern) {
  const char *p = *pattern;
  if (p[0] == '[' && is_one_of(p[1], ".=") && p[2] && p[3] == p[1] && p[4] == ']') {
    *pattern += strlen("[.c.]");
    return p[2];
  }
  *pattern += p[0] == '\\' && p[1] ? 2 : 1;
  return (*pattern)[-1];
}

// Matches `c` against a bracket expression, and sets *matched. `pattern` points just after the [.
// Returns the text after the ], or NULL if there is no ].
static const char *match_bracket(const char *pattern, unsigned char c, bool *matched) {
  bool negated = *pattern == '!', found = false;
  pattern += negated;
  for (const char *first = pattern; *pattern != ']' || pattern == first;) {
    if (!*pattern)
      return NULL;
    size_t length = pattern[0] == '[' && pattern[1] == ':' ? name_length(pattern + 2) : 0;
    if (length > 0 && pattern[length + 2] == ':' && pattern[length + 3] == ']') {
      found |= is_in_class(pattern + 2, length, c);
      pattern += length + strlen("[::]");
      continue;
    }
    unsigned char low = read_member(&pattern), high = low;
    if (pattern[0] == '-' && pattern[1] && pattern[1] != ']') {
      pattern++;
      high = read_member(&pattern);
    }
    found |= low <= c && c <= high;
  }
  *matched = found != negated;
  return pattern + 1;
}

// The rest of the pattern if its first element matches `c`, or else NULL.
static const char *match_one(const char *pattern, char c) {
  if (*pattern == '?')
    return pattern + 1;
  bool matched;
  const char *rest = *pattern == '[' ? match_bracket(pattern + 1, c, &matched) : NULL;
  if (rest)
    return matched ? rest : NULL;
  if (*pattern == '\\' && pattern[1])
    pattern++;
  return *pattern == c ? pattern + 1 : NULL;
}

bool matches(const char *pattern, const char *string, size_t length) {
  // Fail early if the pattern ends with a literal that the string does not end with. This saves
  // ${path##*/} a full scan for each length that it tries.
  char last = *pattern ? pattern[strlen(pattern) - 1] : '\0';
  if (length > 0 && !is_one_of(last, "*?]") && last != string[length - 1])
    return false;

  // After a mismatch, only the latest star has to match more characters, so no recursion is needed.
  const char *after_star = NULL;
  size_t star_end = 0;
  for (size_t i = 0; i < length || *pattern;) {
    if (*pattern == '*') {
      after_star = ++pattern;
      star_end = i;
      if (!*pattern)
        return true;
    } else if (i < length && (pattern = match_one(pattern, string[i]))) {
      i++;
    } else if (after_star && star_end < length) {
      pattern = after_star;
      i = ++star_end;
    } else {
      return false;
    }
  }
  return true;
}

bool has_wildcard(const char *pattern) {
  for (bool matched; *pattern; pattern++) {
    if (*pattern == '*' || *pattern == '?')
      return true;
    if (*pattern == '[' && match_bracket(pattern + 1, '\0', &matched))
      return true;
    if (*pattern == '\\' && pattern[1])
      pattern++;
  }
  return false;
}
