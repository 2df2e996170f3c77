// Recursive descent, from lists down to simple commands:
//
//   list     = and_or { (";" | "&" | newline) and_or }
//   and_or   = pipeline { ("&&" | "||") pipeline }
//   pipeline = ["!"] command { "|" command }
//   command  = compound { redirection } | name "(" ")" command | simple
#include "parse/parse.h"

enum { MAX_JOB_TEXT = 200 };

struct node *new_node(struct parser *parser, enum node_kind kind) {
  struct node *node = arena_allocate(&parser->tree->arena, sizeof *node);
  *node = (struct node){.kind = kind, .line = parser->token.line};
  return node;
}

struct word *new_word(struct parser *parser, struct part *parts) {
  struct word *word = arena_allocate(&parser->tree->arena, sizeof *word);
  word->parts = parts;
  return word;
}

static struct node *wrap(struct parser *parser, enum node_kind kind, struct node *body) {
  struct node *node = new_node(parser, kind);
  node->line = body->line;
  node->body = body;
  return node;
}

// Keeps the first line of the source from `start`, for `jobs` to show.
static void keep_text(struct parser *parser, struct node *node, size_t start) {
  const char *text = parser->source->buffer.bytes + start;
  size_t whole = parser->taken_end - start, length = 0;
  while (length < whole && length < MAX_JOB_TEXT && text[length] != '\n')
    length++;
  const char *ending = length < whole ? " ..." : "";
  node->text = arena_allocate(&parser->tree->arena, length + strlen(ending) + 1);
  strcpy(mempcpy(node->text, text, length), ending);
}

void skip_newlines(struct parser *parser) {
  while (take_if(parser, TOKEN_NEWLINE))
    continue;
}

// Skips newlines, and substitutes aliases on the way: an empty alias may be followed by another
// newline.
static void skip_to_command(struct parser *parser) {
  while (peek_command(parser)->kind == TOKEN_NEWLINE)
    take(parser);
}

// Parses a redirection and stores it at `link`. Returns the link for the next one.
static struct redirection **parse_redirection(struct parser *parser, struct redirection **link) {
  struct token symbol = take(parser);
  if (peek(parser)->kind != TOKEN_WORD)
    unexpected(parser, "a word");
  struct token target = take(parser);
  struct redirection *redirection = arena_allocate(&parser->tree->arena, sizeof *redirection);
  *redirection = (struct redirection){.kind = symbol.redirection, .fd = symbol.fd};
  if (redirection->kind == REDIRECT_HERE)
    here_document_expect(parser, redirection, &target, symbol.strips_tabs);
  else
    redirection->target = target.word;
  *link = redirection;
  return &redirection->next;
}

static struct node *parse_simple(struct parser *parser) {
  struct node *node = new_node(parser, NODE_SIMPLE);
  struct word **assignments = &node->assignments, **words = &node->words;
  struct redirection **redirections = &node->redirections;
  for (;;) {
    struct token *token = node->words ? peek(parser) : peek_command(parser);
    if (token->kind == TOKEN_REDIRECTION) {
      redirections = parse_redirection(parser, redirections);
    } else if (token->kind != TOKEN_WORD) {
      return node;
    } else if (!node->words && is_assignment(token->word)) {
      *assignments = new_word(parser, take(parser).word);
      assignments = &(*assignments)->next;
    } else {
      *words = new_word(parser, take(parser).word);
      words = &(*words)->next;
    }
  }
}

static bool starts_command(const struct token *token) {
  static const char closers[][5] = {"}", "do", "done", "elif", "else", "esac", "fi", "in", "then"};
  for (size_t i = 0; i < COUNT(closers); i++) {
    if (is_keyword(token, closers[i]))
      return false;
  }
  return token->kind == TOKEN_WORD || token->kind == TOKEN_REDIRECTION || token->kind == TOKEN_OPEN;
}

static struct node *parse_command(struct parser *parser);

// `head` is what came before the parenthesis, parsed as a simple command.
static struct node *parse_function(struct parser *parser, struct node *head) {
  if (!head->words || head->words->next || head->assignments || head->redirections)
    unexpected(parser, NULL);
  const char *name = plain_text(head->words->parts);
  if (!name || !is_name(name))
    syntax_error(parser, "invalid function name");
  take(parser);
  if (!take_if(parser, TOKEN_CLOSE))
    unexpected(parser, "\")\"");
  skip_to_command(parser);
  struct node *node = wrap(parser, NODE_FUNCTION, parse_command(parser));
  node->name = head->words->parts->text;
  node->tree = parser->tree;
  return node;
}

static struct node *parse_command(struct parser *parser) {
  struct token *first = peek_command(parser);
  if (!starts_command(first) || is_keyword(first, "!"))
    unexpected(parser, NULL);
  size_t start = first->start;
  descend();
  struct node *node = parse_compound(parser);
  if (node) {
    for (struct redirection **link = &node->redirections; peek(parser)->kind == TOKEN_REDIRECTION;)
      link = parse_redirection(parser, link);
  } else {
    node = parse_simple(parser);
    if (peek(parser)->kind == TOKEN_OPEN)
      node = parse_function(parser, node);
  }
  ascend();
  if (node->words || node->kind == NODE_SUBSHELL)
    keep_text(parser, node, start);
  return node;
}

static struct node *parse_pipeline(struct parser *parser) {
  size_t start = peek_command(parser)->start;
  bool negated = is_keyword(peek(parser), "!");
  if (negated)
    take(parser);
  struct node *node = parse_command(parser);
  if (peek(parser)->kind == TOKEN_PIPE) {
    node = wrap(parser, NODE_PIPELINE, node);
    for (struct node *last = node->body; take_if(parser, TOKEN_PIPE); last = last->next) {
      skip_to_command(parser);
      last->next = parse_command(parser);
    }
    keep_text(parser, node, start);
  }
  return negated ? wrap(parser, NODE_NOT, node) : node;
}

static struct node *parse_and_or(struct parser *parser) {
  struct node *first = parse_pipeline(parser), *last = first;
  while (peek(parser)->kind == TOKEN_AND || peek(parser)->kind == TOKEN_OR) {
    bool follows_or = take(parser).kind == TOKEN_OR;
    skip_to_command(parser);
    last = last->next = parse_pipeline(parser);
    last->follows_or = follows_or;
  }
  return first == last ? first : wrap(parser, NODE_AND_OR, first);
}

static struct node *parse_sequence(struct parser *parser, bool spans_lines) {
  struct node *first = NULL, **link = &first;
  for (bool separated = true; separated; link = &(*link)->next) {
    if (spans_lines)
      skip_to_command(parser);
    if (!starts_command(peek_command(parser)))
      break;
    size_t start = peek(parser)->start;
    *link = parse_and_or(parser);
    if (peek(parser)->kind == TOKEN_AMPERSAND) {
      *link = wrap(parser, NODE_BACKGROUND, *link);
      keep_text(parser, *link, start);
    }
    separated = take_if(parser, TOKEN_AMPERSAND) || take_if(parser, TOKEN_SEMICOLON) ||
                (spans_lines && take_if(parser, TOKEN_NEWLINE));
  }
  return first && first->next ? wrap(parser, NODE_LIST, first) : first;
}

struct node *parse_list(struct parser *parser) {
  return parse_sequence(parser, true);
}

struct node *parse_line(struct source *source) {
  source_discard(source, false);
  struct parser parser = {.source = source, .tree = tree_create()};
  struct scope scope = scope_open();
  struct node *node = parse_sequence(&parser, false);
  if (!take_if(&parser, TOKEN_NEWLINE) && !take_if(&parser, TOKEN_END))
    unexpected(&parser, NULL);
  scope_close(scope);
  return node;
}

struct node *parse_nested(struct parser *outer, struct source *source, enum token_kind closer) {
  struct parser parser = {.source = source, .tree = outer->tree};
  struct node *node = parse_list(&parser);
  if (!take_if(&parser, closer))
    unexpected(&parser, closer == TOKEN_CLOSE ? "\")\"" : NULL);
  here_documents_adopt(outer, &parser);
  return node;
}
