#include "pattern.h"

static const char BASIC_SPECIALS[] = "\\.[*^$";
// These are operators in an extended expression, and in a basic one only after a backslash.
static const char EXTENDED_SPECIALS[] = "(){}|+?";

struct Pattern {
  // Set if the pattern is a plain string. The other fields are then unused.
  char *literal;
  regex_t regex;
  // \b must see the byte before a match, but regexec cannot look before its starting point. So this
  // is the pattern ".(regex)", which a search starts one byte earlier.
  regex_t *shifted;
};

const char *skip_brackets(const char *text) {
  text += text[1] == '^' ? 2 : 1;
  for (const char *first = text; *text && (*text != ']' || text == first); text++) {
    if (*text == '[' && text[1] && strchr(":.=", text[1])) {
      const char *end = strstr(text + 2, (char[]){text[1], ']', '\0'});
      if (end)
        text = end + 1;
    }
  }
  return *text ? text + 1 : text;
}

// Returns the text after one character, escape or bracket expression.
static const char *skip_token(const char *text) {
  return *text == '[' ? skip_brackets(text) : text + (*text == '\\' && text[1] ? 2 : 1);
}

static bool has_escape(const char *source, const char *letters) {
  for (; *source; source = skip_token(source))
    if (*source == '\\' && source[1] && strchr(letters, source[1]))
      return true;
  return false;
}

static void compile(regex_t *regex, const char *source, int flags) {
  int error = regcomp(regex, source, flags);
  if (error) {
    char reason[80];
    regerror(error, regex, reason, sizeof reason);
    refuse("%s: %s", source, reason);
  }
}

static char *extended_to_basic(const char *source) {
  Buffer basic = {0};
  for (const char *end; *source; source = end) {
    end = skip_token(source);
    if (strchr(EXTENDED_SPECIALS, *source))
      append_byte(&basic, '\\');
    else if (*source == '\\' && source[1] && strchr(EXTENDED_SPECIALS, source[1]))
      source++;
    append(&basic, source, end - source);
  }
  return basic.bytes;
}

static regex_t *compile_shifted(const char *source, int flags) {
  char *text = format_text(flags & REG_EXTENDED ? ".(%s)" : ".\\(%s\\)", source);
  for (char *next = text; *next; next = (char *)skip_token(next))
    if (*next == '\\' && next[1] >= '1' && next[1] < '9')
      next[1]++;
  regex_t *regex = allocate(sizeof *regex);
  compile(regex, text, flags);
  free(text);
  return regex;
}

Pattern *compile_pattern(const char *source, int flags) {
  bool is_extended = flags & REG_EXTENDED;
  // regcomp knows back-references only in basic expressions.
  if (is_extended && has_escape(source, "123456789")) {
    char *basic = extended_to_basic(source);
    Pattern *pattern = compile_pattern(basic, flags & ~REG_EXTENDED);
    free(basic);
    return pattern;
  }

  Pattern *pattern = allocate(sizeof *pattern);
  if (!(flags & REG_ICASE) && !strpbrk(source, BASIC_SPECIALS) &&
      !(is_extended && strpbrk(source, EXTENDED_SPECIALS))) {
    pattern->literal = copy_text(source);
    return pattern;
  }
  compile(&pattern->regex, source, flags);
  if (has_escape(source, "bB<>"))
    pattern->shifted = compile_shifted(source, flags);
  return pattern;
}

Pattern *compile_fixed(const char *text, int flags) {
  Buffer quoted = {0};
  assign(&quoted, "", 0);
  for (; *text; text++) {
    if (strchr(BASIC_SPECIALS, *text))
      append_byte(&quoted, '\\');
    append_byte(&quoted, *text);
  }
  Pattern *pattern = compile_pattern(quoted.bytes, flags & REG_ICASE);
  free(quoted.bytes);
  return pattern;
}

size_t count_groups(const Pattern *pattern) {
  return pattern->regex.re_nsub;
}

static bool find_literal(const char *literal, const Buffer *text, size_t from, regmatch_t *groups,
                         size_t count) {
  size_t length = strlen(literal);
  const char *found = memmem(text->bytes + from, text->length - from, literal, length);
  if (found && count > 0) {
    groups->rm_so = found - text->bytes;
    groups->rm_eo = groups->rm_so + length;
  }
  return found;
}

// Searches up to the next NUL.
static bool find_in_piece(const Pattern *pattern, const char *text, size_t from, int flags,
                          regmatch_t *groups, size_t count) {
  size_t shift = pattern->shifted && from > 0 && text[from - 1] ? 1 : 0;
  regmatch_t found[MAX_GROUPS + 1];
  int error = regexec(shift ? pattern->shifted : &pattern->regex, text + from - shift,
                      count + shift, found, flags | (from > 0 ? REG_NOTBOL : 0));
  if (error && error != REG_NOMATCH)
    refuse("out of memory");
  for (size_t i = 0; !error && i < count; i++) {
    groups[i] = found[i + shift];
    if (groups[i].rm_so >= 0) {
      groups[i].rm_so += from - shift;
      groups[i].rm_eo += from - shift;
    }
  }
  return !error;
}

bool find_match(const Pattern *pattern, const Buffer *text, size_t from, regmatch_t *groups,
                size_t count) {
  if (pattern->literal)
    return find_literal(pattern->literal, text, from, groups, count);
  for (size_t end; from <= text->length; from = end + 1) {
    // regexec stops at a NUL, so the text is searched piece by piece. strlen is called only when
    // needed: calling it before each search would make many matches in one line quadratic.
    if (!find_in_piece(pattern, text->bytes, from, 0, groups, count)) {
      end = from + strlen(text->bytes + from);
      continue;
    }
    if (count > 0 && (text->bytes[groups->rm_eo] || (size_t)groups->rm_eo == text->length))
      return true;
    // A $ in the pattern may have matched at an embedded NUL. If so, search again with REG_NOTEOL.
    end = from + strlen(text->bytes + from);
    if (end == text->length || find_in_piece(pattern, text->bytes, from, REG_NOTEOL, groups, count))
      return true;
  }
  return false;
}
