// The parts of a word that start with $ or a backquote.
#include "commands.h"
#include "parse/parse.h"

#include <ctype.h>

#define SPECIAL_PARAMETERS "@*#?-$!"

// Reads a parameter's name, or returns "" if none is next. Without braces, $10 is $1 and then a 0.
static char *read_name(struct parser *parser, bool in_braces) {
  struct source *source = parser->source;
  struct text name = {0};
  int first = peek_char(source);
  if (is_one_of(first, SPECIAL_PARAMETERS) || (isdigit(first) && !in_braces)) {
    text_add_char(&name, next_char(source));
  } else {
    for (int c = first; isdigit(first) ? isdigit(c) : isalnum(c) || c == '_'; c = peek_char(source))
      text_add_char(&name, next_char(source));
  }
  return arena_copy(&parser->tree->arena, text_string(&name), name.length);
}

// Reads the rest of ${#name}. If the text has another form, consumes nothing and returns false:
// ${#-1}, for example, is $# with a default of 1.
static bool read_length(struct parser *parser, struct part *part) {
  size_t start = parser->source->position;
  char *name = read_name(parser, true);
  if (!*name || !take_char(parser->source, '}')) {
    parser->source->position = start;
    return false;
  }
  part->text = name;
  part->modifier = MODIFIER_LENGTH;
  return true;
}

static enum modifier read_modifier(struct source *source, struct part *part) {
  static const struct {
    char symbol;
    enum modifier modifier;
  } modifiers[] = {{'-', MODIFIER_DEFAULT},     {'=', MODIFIER_ASSIGN}, {'?', MODIFIER_REQUIRE},
                   {'+', MODIFIER_ALTERNATIVE}, {'#', MODIFIER_PREFIX}, {'%', MODIFIER_SUFFIX}};
  part->colon = take_char(source, ':');
  for (size_t i = 0; i < COUNT(modifiers); i++) {
    char symbol = modifiers[i].symbol;
    bool trims = is_one_of(symbol, "#%");
    if ((trims && part->colon) || !take_char(source, symbol))
      continue;
    part->longest = trims && take_char(source, symbol);
    return modifiers[i].modifier;
  }
  return MODIFIER_INVALID;
}

static void read_braces(struct parser *parser, struct part *part) {
  part->text = read_name(parser, true);
  if (equal(part->text, "#") && read_length(parser, part))
    return;
  if (*part->text && take_char(parser->source, '}'))
    return;
  part->modifier = *part->text ? read_modifier(parser->source, part) : MODIFIER_INVALID;
  // Double quotes around the whole ${…} do not quote a pattern inside it.
  bool is_pattern = part->modifier == MODIFIER_PREFIX || part->modifier == MODIFIER_SUFFIX;
  part->operand = read_word(parser, AT_BRACE, part->quoted && !is_pattern);
}

// $'…', in which a backslash means what it does in C.
static void read_escaped_string(struct word_builder *word) {
  enum { CONTROL_BIT = 0x40 };
  struct text raw = {0};
  for (int c; (c = next_raw(word->parser->source)) != '\'';) {
    if (c == '\\') {
      text_add_char(&raw, c);
      c = next_raw(word->parser->source);
    }
    if (c == EOF)
      syntax_error(word->parser, "missing closing '");
    text_add_char(&raw, c);
  }

  add_char(word, '\0', true);
  for (const char *text = text_string(&raw); *text;) {
    int c = (unsigned char)*text++;
    if (c == '\\' && text[0] == 'c' && text[1]) {
      c = toupper((unsigned char)text[1]) ^ CONTROL_BIT;
      text += text[1] == '\\' && text[2] == '\\' ? 3 : 2;
    } else if (c == '\\' && *text != 'c') {
      c = is_one_of(*text, "'\"") ? *text++ : decode_escape(&text, ESCAPE_FORMAT);
    }
    if (c == '\0')
      break;
    add_char(word, c, true);
  }
}

void read_dollar(struct word_builder *word, bool quoted) {
  struct parser *parser = word->parser;
  struct source *source = parser->source;
  int c = peek_char(source);
  if (take_char(source, '{')) {
    read_braces(parser, add_part(word, PART_PARAMETER, quoted));
  } else if (take_char(source, '(')) {
    struct part *part =
        add_part(word, take_char(source, '(') ? PART_ARITHMETIC : PART_COMMAND, quoted);
    if (part->kind == PART_ARITHMETIC)
      part->operand = read_word(parser, AT_PARENTHESES, true);
    else
      part->command = parse_nested(parser, source, TOKEN_CLOSE);
  } else if (!quoted && take_char(source, '\'')) {
    read_escaped_string(word);
  } else if (isalnum(c) || is_one_of(c, "_" SPECIAL_PARAMETERS)) {
    struct part *part = add_part(word, PART_PARAMETER, quoted);
    part->text = read_name(parser, false);
  } else {
    add_char(word, '$', quoted);
  }
}

void read_backquotes(struct word_builder *word, bool quoted) {
  struct source *source = word->parser->source;
  int line = source->line;
  struct text commands = {0};
  for (int c; (c = next_char(source)) != '`';) {
    if (c == EOF)
      syntax_error(word->parser, "missing closing `");
    if (c == '\\' && is_one_of(peek_raw(source), quoted ? "$`\\\"" : "$`\\"))
      c = next_raw(source);
    text_add_char(&commands, c);
  }
  struct part *part = add_part(word, PART_COMMAND, quoted);
  struct source *inner = source_from_string(text_string(&commands), line);
  part->command = parse_nested(word->parser, inner, TOKEN_END);
}
