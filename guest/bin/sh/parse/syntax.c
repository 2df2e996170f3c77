#include "parse/syntax.h"

struct tree *tree_create(void) {
  struct tree *tree = allocate(sizeof *tree);
  tree_hold(tree);
  return tree;
}

void tree_hold(struct tree *tree) {
  defer(tree_release, tree);
  tree->references++;
}

void tree_release(void *argument) {
  struct tree *tree = argument;
  if (--tree->references > 0)
    return;
  arena_free(&tree->arena);
  free(tree);
}

static bool starts_plainly(const struct part *parts) {
  return parts && parts->kind == PART_TEXT && !parts->quoted;
}

const char *plain_text(const struct part *parts) {
  return starts_plainly(parts) && !parts->next ? parts->text : NULL;
}

bool is_assignment(const struct part *parts) {
  size_t length = starts_plainly(parts) ? name_length(parts->text) : 0;
  return length > 0 && parts->text[length] == '=';
}
