#pragma once

#include "../lib/files.h"

typedef struct Node Node;
typedef bool Test(Node *node, const Visit *file);

// A part of the expression. Its `test` says which of the other fields it uses.
struct Node {
  Test *test;
  Node *left, *right;
  const char *text;
  // With `number`: '+' for more, '-' for less, or 0.
  char relation;
  long long number;
  // The unit of an age or a size, or the flags for fnmatch.
  int unit;
  struct timespec time;

  // For -exec: the command, ending with NULL. With "+" the paths are added to it.
  char **words;
  size_t word_count, fixed_count, bytes;
};

typedef struct {
  Following following;
  bool is_depth_first, stays_on_device, has_action;
  long long least_depth, most_depth;
  // -prune has been evaluated for this file.
  bool prunes;
} Search;

extern Search search;

// parse.c
extern char **next_word;
Node *parse_expression(char **words);
// The argument of the primary `name`.
char *take_argument(const char *name);

// tests.c and actions.c. Each fills in the node, or returns false if `name` is not one of its own.
bool parse_test(Node *node, const char *name);
bool parse_action(Node *node, const char *name);
// Runs what -exec with "+" still holds.
void finish_batches(void);
