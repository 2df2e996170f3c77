#include "parse/parse.h"
#include "state/state.h"

#include <ctype.h>
#include <unistd.h>

bool is_reserved(const char *word) {
  static const char reserved[][6] = {"!",    "{",  "}",   "case", "do", "done", "elif",  "else",
                                     "esac", "fi", "for", "if",   "in", "then", "until", "while"};
  for (size_t i = 0; i < COUNT(reserved); i++) {
    if (equal(word, reserved[i]))
      return true;
  }
  return false;
}

bool is_keyword(const struct token *token, const char *keyword) {
  const char *text = plain_text(token->word);
  return text && equal(text, keyword);
}

static void skip_blanks_and_comment(struct source *source) {
  while (is_one_of(peek_char(source), " \t"))
    next_char(source);
  if (peek_char(source) != '#')
    return;
  while (peek_raw(source) != '\n' && peek_raw(source) != EOF)
    next_raw(source);
}

static void read_redirection(struct source *source, struct token *token) {
  bool is_input = next_char(source) == '<';
  token->kind = TOKEN_REDIRECTION;
  token->fd = is_input ? STDIN_FILENO : STDOUT_FILENO;
  if (take_char(source, '&')) {
    token->redirection = REDIRECT_DUPLICATE;
  } else if (take_char(source, '>')) {
    token->redirection = is_input ? REDIRECT_READ_WRITE : REDIRECT_APPEND;
  } else if (!is_input) {
    token->redirection = take_char(source, '|') ? REDIRECT_CLOBBER : REDIRECT_WRITE;
  } else if (take_char(source, '<')) {
    token->redirection = REDIRECT_HERE;
    token->strips_tabs = take_char(source, '-');
  } else {
    token->redirection = REDIRECT_READ;
  }
}

static enum token_kind read_operator(struct source *source) {
  switch (next_char(source)) {
  case '\n':
    return TOKEN_NEWLINE;
  case '(':
    return TOKEN_OPEN;
  case ')':
    return TOKEN_CLOSE;
  case '&':
    return take_char(source, '&') ? TOKEN_AND : TOKEN_AMPERSAND;
  case '|':
    return take_char(source, '|') ? TOKEN_OR : TOKEN_PIPE;
  case ';':
    if (take_char(source, ';'))
      return TOKEN_CASE_END;
    return take_char(source, '&') ? TOKEN_FALL_THROUGH : TOKEN_SEMICOLON;
  default:
    return TOKEN_END;
  }
}

// Returns whether the token follows an alias that ends with a blank.
static bool read_token(struct parser *parser) {
  struct source *source = parser->source;
  skip_blanks_and_comment(source);
  bool follows_alias = aliases_expire(source, source->position);
  struct token token = {.start = source->position, .line = source->line};

  int c = peek_char(source);
  if (is_one_of(c, "<>")) {
    read_redirection(source, &token);
  } else if (c == EOF || is_one_of(c, "\n()&|;")) {
    token.kind = read_operator(source);
  } else {
    struct part *word = read_word(parser, AT_BLANK, false);
    const char *text = plain_text(word);
    if (text && isdigit(c) && !text[1] && is_one_of(peek_char(source), "<>")) {
      read_redirection(source, &token);
      token.fd = c - '0';
    } else {
      token.kind = TOKEN_WORD;
      token.word = word;
    }
  }
  token.end = source->position;
  parser->token = token;
  parser->has_token = true;
  if (token.kind == TOKEN_NEWLINE || token.kind == TOKEN_END)
    here_documents_read(parser);
  return follows_alias;
}

struct token *peek_command(struct parser *parser) {
  for (struct token *token = peek(parser);; read_token(parser)) {
    const char *text = plain_text(token->word);
    if (!text || is_reserved(text) || !alias_substitute(parser->source, text, token->start))
      return token;
  }
}

struct token *peek(struct parser *parser) {
  if (!parser->has_token && read_token(parser))
    return peek_command(parser);
  return &parser->token;
}

struct token take(struct parser *parser) {
  parser->taken_end = peek(parser)->end;
  parser->has_token = false;
  return parser->token;
}

bool take_if(struct parser *parser, enum token_kind kind) {
  if (peek(parser)->kind != kind)
    return false;
  take(parser);
  return true;
}

void syntax_error(struct parser *parser, const char *problem) {
  shell.line = parser->source->line;
  fail("syntax error: %s", problem);
}

void unexpected(struct parser *parser, const char *expected) {
  struct token *token = peek(parser);
  const char *found = token->kind == TOKEN_END ? "end of file" : "newline";
  if (token->kind != TOKEN_END && token->kind != TOKEN_NEWLINE) {
    const char *text = parser->source->buffer.bytes + token->start;
    found = scratch_format("\"%.*s\"", (int)(token->end - token->start), text);
  }
  syntax_error(parser, expected ? scratch_format("expected %s but found %s", expected, found)
                                : scratch_format("unexpected %s", found));
}
