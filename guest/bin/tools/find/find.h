#pragma once

#include "../lib/files.h"

typedef struct Node Node;
typedef bool Test(Node *node, const Visit *file);

// A node of the expression tree. Which of the other fields are used depends on the `test` function.
struct Node {
  Test *test;
  Node *left, *right;
  const char *text;
  // How a value must compare with `number`: '+' for greater, '-' for less, or 0 for equal.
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
// Runs each `-exec … +` command on the paths that it has collected and not yet used.
void finish_batches(void);
