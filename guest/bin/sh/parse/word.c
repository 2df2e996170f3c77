// Reads a word into parts, and takes out its quotes.
#include "parse/parse.h"

static struct part *link_part(struct word_builder *word, enum part_kind kind, bool quoted) {
  struct part *part = arena_allocate(&word->parser->tree->arena, sizeof *part);
  *part = (struct part){.kind = kind, .quoted = quoted};
  *(word->last ? &word->last->next : &word->first) = part;
  return word->last = part;
}

static void end_text(struct word_builder *word) {
  if (!word->has_text)
    return;
  struct part *part = link_part(word, PART_TEXT, word->text_is_quoted);
  part->text = arena_copy(&word->parser->tree->arena, text_string(&word->text), word->text.length);
  text_truncate(&word->text, 0);
  word->has_text = false;
}

struct part *add_part(struct word_builder *word, enum part_kind kind, bool quoted) {
  end_text(word);
  return link_part(word, kind, quoted);
}

// Adds a character to the word. A NUL adds no character but still creates a part, which is how
// empty quotes are represented.
void add_char(struct word_builder *word, int c, bool quoted) {
  if (quoted != word->text_is_quoted)
    end_text(word);
  word->has_text = true;
  word->text_is_quoted = quoted;
  if (c != '\0')
    text_add_char(&word->text, c);
}

static void read_single_quotes(struct word_builder *word) {
  add_char(word, '\0', true);
  for (int c; (c = next_raw(word->parser->source)) != '\'';) {
    if (c == EOF)
      syntax_error(word->parser, "missing closing '");
    add_char(word, c, true);
  }
}

static void read_escape(struct word_builder *word, enum closer closer, bool quoted) {
  struct source *source = word->parser->source;
  int c = peek_raw(source);
  bool escapes = !quoted || is_one_of(c, "$`\\") || (c == '"' && closer != AT_END) ||
                 (c == '}' && closer == AT_BRACE);
  add_char(word, escapes && c != EOF ? next_raw(source) : '\\', true);
}

// Returns whether the word ends here, and consumes its closer. The blank or operator after an
// unquoted word is left for the lexer.
static bool take_closer(struct parser *parser, enum closer closer, int open_parentheses) {
  static const char *const missing[] = {
      [AT_QUOTE] = "missing closing \"", [AT_BRACE] = "missing }", [AT_PARENTHESES] = "missing ))"};
  struct source *source = parser->source;
  int c = peek_char(source);
  if (c == EOF && closer != AT_BLANK && closer != AT_END)
    syntax_error(parser, missing[closer]);
  switch (closer) {
  case AT_BLANK:
    return c == EOF || is_one_of(c, " \t\n;&|<>()");
  case AT_QUOTE:
    return take_char(source, '"');
  case AT_BRACE:
    return take_char(source, '}');
  case AT_PARENTHESES:
    if (open_parentheses > 0 || !take_char(source, ')'))
      return false;
    if (!take_char(source, ')'))
      syntax_error(parser, missing[closer]);
    return true;
  default:
    return c == EOF;
  }
}

static void read_parts(struct word_builder *word, enum closer closer, bool quoted) {
  struct source *source = word->parser->source;
  int open_parentheses = 0;
  descend();
  while (!take_closer(word->parser, closer, open_parentheses)) {
    int c = next_char(source);
    if (c == '\\') {
      read_escape(word, closer, quoted);
    } else if (c == '$') {
      read_dollar(word, quoted);
    } else if (c == '`') {
      read_backquotes(word, quoted);
    } else if (c == '\'' && !quoted) {
      read_single_quotes(word);
    } else if (c == '"' && closer != AT_END) {
      if (peek_char(source) == '"')
        add_char(word, '\0', true);
      read_parts(word, AT_QUOTE, true);
    } else {
      open_parentheses += (c == '(') - (c == ')');
      add_char(word, c, quoted);
    }
  }
  ascend();
}

struct part *read_word(struct parser *parser, enum closer closer, bool quoted) {
  struct word_builder word = {.parser = parser};
  read_parts(&word, closer, quoted);
  end_text(&word);
  return word.first;
}

struct part *parse_template(struct tree *tree, const char *string, int line) {
  struct parser parser = {.source = source_from_string(string, line), .tree = tree};
  return read_word(&parser, AT_END, true);
}
