// From words to strings. All results are in scratch memory.
#pragma once

#include "parse/syntax.h"
#include "state/state.h"

// expand.c

// Performs all expansions on a word, and adds the resulting fields to `fields`.
void expand_fields(const struct part *word, struct strings *fields);
// The next three functions do no field splitting and no pathname expansion.
char *expand_string(const struct part *word);
// Also expands a tilde after the = and after each colon.
char *expand_assignment(const struct part *word);
// Escapes quoted characters with backslashes, so that they match literally.
char *expand_pattern(const struct part *word);
// Returns the expanded value of PS1, PS2, PS4 or ENV. An error in the expansion is printed, but
// does not abort the command.
char *expand_variable(const char *name);

// fields.c

// Collects the pieces of a word, and cuts them into fields as they come.
struct expansion {
  struct strings *fields; // NULL if the result is one string.
  struct text value;
  struct text pattern; // `value` with its quoted characters escaped by backslashes.
  bool wants_pattern;
  bool is_assignment;
  bool has_wildcard;
  bool has_field;   // The current field exists, even if it is only empty quotes.
  bool after_space; // White space ended the last field, so a separator now adds no empty field.
};

void add_literal(struct expansion *expansion, const char *bytes, size_t length, bool quoted);
// Adds the result of an expansion, which is split unless it is quoted.
void add_result(struct expansion *expansion, const char *string, bool quoted);
void end_field(struct expansion *expansion);

// In the operand of a ${…}, unquoted text is split too.
void add_parts(struct expansion *expansion, const struct part *parts, bool is_operand);

// parameter.c

void add_parameter(struct expansion *expansion, const struct part *part);

// arithmetic.c

intmax_t evaluate_arithmetic(const char *expression);

// pattern.c

bool matches(const char *pattern, const char *string, size_t length);
bool has_wildcard(const char *pattern);

// pathname.c

// Adds the paths that match, sorted. Returns whether there were any.
bool expand_pathname(const char *pattern, struct strings *paths);
