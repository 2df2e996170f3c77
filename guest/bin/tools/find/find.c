#include "find.h"

Search search = {.most_depth = LLONG_MAX};
static Node *expression;

static void evaluate(Visit *file) {
  if (file->depth >= search.least_depth)
    expression->test(expression, file);
}

static bool enter(Visit *file) {
  bool is_elsewhere = file->parent && file->parent->status.st_dev != file->status.st_dev;
  bool descends = file->depth < search.most_depth && !(search.stays_on_device && is_elsewhere);
  search.prunes = false;
  if (!search.is_depth_first || !descends)
    evaluate(file);
  return descends && !search.prunes;
}

static bool starts_expression(const char *word) {
  return (*word == '-' && word[1]) || strcmp(word, "!") == 0 || strcmp(word, "(") == 0;
}

static void run(void) {
  char **paths = arguments + 1;
  for (; *paths && strlen(*paths) == 2 && **paths == '-' && strchr("HLP-", (*paths)[1]); paths++)
    if ((*paths)[1] != '-')
      search.following = following_of((*paths)[1]);
  char **end = paths;
  while (*end && !starts_expression(*end))
    end++;
  expression = parse_expression(end);

  Walker walker = {search.following, enter, search.is_depth_first ? evaluate : NULL};
  if (paths == end)
    walk(&walker, ".");
  for (; paths < end; paths++)
    walk(&walker, *paths);
  finish_batches();
}

const Tool find_tool = {"find", .run = run};
