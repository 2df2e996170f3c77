#include "parse/parse.h"

struct here_document {
  struct here_document *next;
  struct redirection *redirection;
  struct text delimiter;
  bool is_literal, strips_tabs;
};

static void append(struct parser *parser, struct here_document *documents) {
  struct here_document **link = &parser->here_documents;
  while (*link)
    link = &(*link)->next;
  *link = documents;
}

// The delimiter is not expanded, so it comes from the text of the token and not from its parts.
void here_document_expect(struct parser *parser, struct redirection *redirection,
                          const struct token *delimiter, bool strips_tabs) {
  struct here_document *document = scratch(sizeof *document);
  *document = (struct here_document){.redirection = redirection, .strips_tabs = strips_tabs};
  const char *bytes = parser->source->buffer.bytes;
  char open_quote = '\0';
  for (size_t i = delimiter->start; i < delimiter->end; i++) {
    char c = bytes[i];
    if (c == '\\' && bytes[i + 1] == '\n' && open_quote != '\'') {
      i++;
    } else if (c == '\\' &&
               (!open_quote || (open_quote == '"' && is_one_of(bytes[i + 1], "$`\"\\")))) {
      text_add_char(&document->delimiter, bytes[++i]);
      document->is_literal = true;
    } else if (open_quote ? c == open_quote : is_one_of(c, "'\"")) {
      open_quote = open_quote ? '\0' : c;
      document->is_literal = true;
    } else {
      text_add_char(&document->delimiter, c);
    }
  }
  append(parser, document);
}

void here_documents_adopt(struct parser *outer, struct parser *inner) {
  append(outer, inner->here_documents);
}

static char *read_text(struct source *source, struct here_document *document) {
  struct text text = {0};
  for (int c = '\n'; c != EOF;) {
    size_t start = text.length;
    while (document->strips_tabs && peek_raw(source) == '\t')
      next_raw(source);
    while ((c = document->is_literal ? next_raw(source) : next_char(source)) != '\n' && c != EOF) {
      text_add_char(&text, c);
      if (c == '\\' && !document->is_literal && peek_raw(source) == '\\')
        text_add_char(&text, next_raw(source));
    }
    if (equal(text_string(&text) + start, text_string(&document->delimiter))) {
      text_truncate(&text, start);
      break;
    }
    if (c == '\n')
      text_add_char(&text, c);
  }
  return text_string(&text);
}

void here_documents_read(struct parser *parser) {
  for (; parser->here_documents; parser->here_documents = parser->here_documents->next) {
    struct here_document *document = parser->here_documents;
    int line = parser->source->line + 1;
    char *text = read_text(parser->source, document);
    if (document->is_literal) {
      struct word_builder word = {.parser = parser};
      struct part *part = add_part(&word, PART_TEXT, true);
      part->text = arena_copy(&parser->tree->arena, text, strlen(text));
      document->redirection->target = part;
    } else {
      document->redirection->target = parse_template(parser->tree, text, line);
    }
  }
}
