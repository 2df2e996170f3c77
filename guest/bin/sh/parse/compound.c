// The commands that start with a keyword or a parenthesis.
#include "parse/parse.h"

static bool take_keyword(struct parser *parser, const char *keyword) {
  return is_keyword(peek(parser), keyword) && take_if(parser, TOKEN_WORD);
}

static void expect_keyword(struct parser *parser, const char *keyword) {
  if (!take_keyword(parser, keyword))
    unexpected(parser, scratch_format("\"%s\"", keyword));
}

static void expect_close(struct parser *parser) {
  if (!take_if(parser, TOKEN_CLOSE))
    unexpected(parser, "\")\"");
}

static struct word *expect_word(struct parser *parser) {
  if (peek(parser)->kind != TOKEN_WORD)
    unexpected(parser, "a word");
  return new_word(parser, take(parser).word);
}

// Parses a list that must not be empty, and then the keyword `closer` unless that is NULL.
static struct node *parse_body(struct parser *parser, const char *closer) {
  struct node *body = parse_list(parser);
  if (!body)
    unexpected(parser, "a command");
  if (closer)
    expect_keyword(parser, closer);
  return body;
}

static struct node *parse_if(struct parser *parser) {
  struct node *first, **link = &first;
  do {
    struct node *node = *link = new_node(parser, NODE_IF);
    node->condition = parse_body(parser, "then");
    node->body = parse_body(parser, NULL);
    link = &node->otherwise;
  } while (take_keyword(parser, "elif"));
  if (take_keyword(parser, "else"))
    *link = parse_body(parser, NULL);
  expect_keyword(parser, "fi");
  return first;
}

static struct node *parse_loop(struct parser *parser, enum node_kind kind) {
  struct node *node = new_node(parser, kind);
  node->condition = parse_body(parser, "do");
  node->body = parse_body(parser, "done");
  return node;
}

// Builds the word "$@", which a `for` without `in` loops over.
static struct word *all_parameters(struct parser *parser) {
  struct word_builder word = {.parser = parser};
  add_part(&word, PART_PARAMETER, true)->text = "@";
  return new_word(parser, word.first);
}

static struct node *parse_for(struct parser *parser) {
  struct node *node = new_node(parser, NODE_FOR);
  const char *name = plain_text(peek(parser)->word);
  if (!name || !is_name(name))
    unexpected(parser, "the name of a variable");
  node->name = take(parser).word->text;
  skip_newlines(parser);
  if (take_keyword(parser, "in")) {
    for (struct word **link = &node->words; peek(parser)->kind == TOKEN_WORD; link = &(*link)->next)
      *link = expect_word(parser);
  } else {
    node->words = all_parameters(parser);
  }
  take_if(parser, TOKEN_SEMICOLON);
  skip_newlines(parser);
  expect_keyword(parser, "do");
  node->body = parse_body(parser, "done");
  return node;
}

static struct node *parse_case_item(struct parser *parser) {
  struct node *item = new_node(parser, NODE_CASE_ITEM);
  take_if(parser, TOKEN_OPEN);
  struct word *last = item->words = expect_word(parser);
  while (take_if(parser, TOKEN_PIPE))
    last = last->next = expect_word(parser);
  expect_close(parser);
  item->body = parse_list(parser);
  item->falls_through = take_if(parser, TOKEN_FALL_THROUGH);
  if (!item->falls_through && !take_if(parser, TOKEN_CASE_END) && !is_keyword(peek(parser), "esac"))
    unexpected(parser, "\";;\"");
  skip_newlines(parser);
  return item;
}

static struct node *parse_case(struct parser *parser) {
  struct node *node = new_node(parser, NODE_CASE);
  node->words = expect_word(parser);
  skip_newlines(parser);
  expect_keyword(parser, "in");
  skip_newlines(parser);
  for (struct node **link = &node->body; !take_keyword(parser, "esac"); link = &(*link)->next)
    *link = parse_case_item(parser);
  return node;
}

struct node *parse_compound(struct parser *parser) {
  if (take_if(parser, TOKEN_OPEN)) {
    struct node *node = new_node(parser, NODE_SUBSHELL);
    node->body = parse_body(parser, NULL);
    expect_close(parser);
    return node;
  }
  if (take_keyword(parser, "{")) {
    struct node *node = new_node(parser, NODE_LIST);
    node->body = parse_body(parser, "}");
    return node;
  }
  if (take_keyword(parser, "if"))
    return parse_if(parser);
  if (take_keyword(parser, "while"))
    return parse_loop(parser, NODE_WHILE);
  if (take_keyword(parser, "until"))
    return parse_loop(parser, NODE_UNTIL);
  if (take_keyword(parser, "for"))
    return parse_for(parser);
  if (take_keyword(parser, "case"))
    return parse_case(parser);
  return NULL;
}
