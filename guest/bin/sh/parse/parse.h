// From bytes to a tree: source.c gives characters, word.c and lexer.c make tokens of them, and
// parser.c and compound.c follow the grammar.
#pragma once

#include "parse/syntax.h"

// source.c

struct source {
  const char *string; // The unread part of a string source, or NULL if the source is `fd`.
  int fd;
  struct text unread; // What was read from a script beyond the current line.
  struct text buffer; // The lines of the current command.
  size_t position;    // The index in `buffer` of the next character.
  int line;
  bool at_end;
  bool is_script;  // A file or stdin, as opposed to a string.
  bool prompts;    // A user is typing it.
  bool in_command; // The next prompt is PS2.
  struct alias_use *aliases;
};

// Each source lasts as long as the current scope.
struct source *source_from_string(const char *string, int first_line);
struct source *source_from_stdin(void);
// Returns NULL, with errno set, if it cannot be opened.
struct source *source_from_file(const char *path);
// Drops the text that has been parsed, or with `all` also the rest of its line.
void source_discard(struct source *source, bool all);
// Whether the source is known to hold no further command.
bool source_is_spent(const struct source *source);
// peek_char and next_char skip line continuations (a backslash and a newline), and the raw forms do
// not. All four return EOF at the end.
int peek_raw(struct source *source);
int next_raw(struct source *source);
int peek_char(struct source *source);
int next_char(struct source *source);
bool take_char(struct source *source, int c);

// encoding.c

// Removes a byte order mark, NULs and the CR of CRLF from the line at `start`, the buffer's last.
// Aborts the command if a script's first line shows an encoding that the shell cannot read.
void clean_line(struct source *source, size_t start);

// alias.c

extern struct table aliases;

// Replaces the text from `start` to the current position with the value of the alias `name`.
// Returns false if there is no such alias, or if that text itself came from this alias.
bool alias_substitute(struct source *source, const char *name, size_t start);
// Forgets the alias substitutions that end at or before `position`. Returns whether the next word
// may be an alias too.
bool aliases_expire(struct source *source, size_t position);

// lexer.c

enum token_kind {
  TOKEN_END,
  TOKEN_NEWLINE,
  TOKEN_WORD,
  TOKEN_REDIRECTION,
  TOKEN_SEMICOLON,
  TOKEN_AMPERSAND,
  TOKEN_PIPE,
  TOKEN_AND,
  TOKEN_OR,
  TOKEN_OPEN,
  TOKEN_CLOSE,
  TOKEN_CASE_END,
  TOKEN_FALL_THROUGH,
};

struct token {
  enum token_kind kind;
  size_t start, end; // In the buffer of the source.
  int line;
  struct part *word;
  enum redirection_kind redirection;
  int fd;
  bool strips_tabs; // <<-
};

struct parser {
  struct source *source;
  struct tree *tree;
  struct token token;
  bool has_token;
  size_t taken_end;                     // Where the last token that was taken ends.
  struct here_document *here_documents; // Here-documents whose text follows the next newline.
};

// Tokens are read only on demand, so that a command runs before the line after it is asked for.
struct token *peek(struct parser *parser);
// Peeks where a command may start, and so substitutes aliases.
struct token *peek_command(struct parser *parser);
struct token take(struct parser *parser);
bool take_if(struct parser *parser, enum token_kind kind);
bool is_keyword(const struct token *token, const char *keyword);
bool is_reserved(const char *word);
_Noreturn void syntax_error(struct parser *parser, const char *problem);
// Reports the next token. `expected` may be NULL.
_Noreturn void unexpected(struct parser *parser, const char *expected);

// word.c and dollar.c

// What ends the word that read_word is reading.
enum closer { AT_BLANK, AT_QUOTE, AT_BRACE, AT_PARENTHESES, AT_END };

struct word_builder {
  struct parser *parser;
  struct part *first, *last;
  struct text text; // Not yet made into a part.
  bool has_text, text_is_quoted;
};

struct part *read_word(struct parser *parser, enum closer closer, bool quoted);
// Parses a string in which only $, ` and \ are special: a here-document or a prompt.
struct part *parse_template(struct tree *tree, const char *string, int line);
void add_char(struct word_builder *word, int c, bool quoted);
struct part *add_part(struct word_builder *word, enum part_kind kind, bool quoted);
// Each reads what follows its opening character.
void read_dollar(struct word_builder *word, bool quoted);
void read_backquotes(struct word_builder *word, bool quoted);

// here-document.c

void here_document_expect(struct parser *parser, struct redirection *redirection,
                          const struct token *delimiter, bool strips_tabs);
void here_documents_read(struct parser *parser);
// Hands the here-documents that `inner` has not read yet over to `outer`.
void here_documents_adopt(struct parser *outer, struct parser *inner);

// parser.c and compound.c

// Parses one line's commands into a tree that the scope holds. NULL if there are none.
struct node *parse_line(struct source *source);
// Parses the commands of a substitution, up to `closer`. NULL if there are none.
struct node *parse_nested(struct parser *outer, struct source *source, enum token_kind closer);
// Parses commands up to a token that cannot start one. NULL if there are none.
struct node *parse_list(struct parser *parser);
// NULL if no compound command starts here.
struct node *parse_compound(struct parser *parser);
struct node *new_node(struct parser *parser, enum node_kind kind);
struct word *new_word(struct parser *parser, struct part *parts);
void skip_newlines(struct parser *parser);
