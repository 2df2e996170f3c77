#include "sed.h"
#include <ctype.h>

static const Pattern *use(const Pattern *pattern) {
  static const Pattern *latest;
  if (pattern)
    latest = pattern;
  if (!latest)
    refuse("there is no previous regular expression");
  return latest;
}

bool match_space(const Pattern *pattern, const Buffer *text) {
  return find_match(use(pattern), text, 0, NULL, 0);
}

static void append_replacement(Buffer *result, const char *replacement, const Buffer *text,
                               const regmatch_t *groups, size_t count) {
  for (const char *at = replacement; *at; at++) {
    bool is_escaped = *at == '\\';
    at += is_escaped;
    if (is_escaped ? !isdigit((unsigned char)*at) : *at != '&') {
      append_byte(result, *at);
      continue;
    }
    size_t group = is_escaped ? *at - '0' : 0;
    if (group < count && groups[group].rm_so >= 0)
      append(result, text->bytes + groups[group].rm_so, groups[group].rm_eo - groups[group].rm_so);
  }
}

bool substitute(const Substitution *substitution, Buffer *text) {
  static Buffer result;
  const Pattern *pattern = use(substitution->pattern);
  size_t count = count_groups(pattern) < MAX_GROUPS ? count_groups(pattern) + 1 : MAX_GROUPS;
  regmatch_t groups[MAX_GROUPS];
  size_t copied = 0, previous_end = SIZE_MAX;
  long long seen = 0;

  result.length = 0;
  for (size_t from = 0; from <= text->length && find_match(pattern, text, from, groups, count);) {
    size_t start = groups->rm_so, end = groups->rm_eo;
    from = end + (start == end);
    // An empty match right after another does not count.
    if (end == previous_end)
      continue;
    previous_end = end;
    if (++seen < substitution->occurrence)
      continue;
    append(&result, text->bytes + copied, start - copied);
    append_replacement(&result, substitution->replacement.bytes, text, groups, count);
    copied = end;
    if (!substitution->is_global)
      break;
  }
  if (seen < substitution->occurrence)
    return false;
  append(&result, text->bytes + copied, text->length - copied);
  assign(text, result.bytes, result.length);
  return true;
}
