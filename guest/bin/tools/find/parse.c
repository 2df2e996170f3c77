// The operators, and the primaries that change the whole search.
#include "find.h"

char **next_word;

static bool both(Node *node, const Visit *file) {
  return node->left->test(node->left, file) && node->right->test(node->right, file);
}

static bool either(Node *node, const Visit *file) {
  return node->left->test(node->left, file) || node->right->test(node->right, file);
}

static bool negation(Node *node, const Visit *file) {
  return !node->left->test(node->left, file);
}

static bool constant(Node *node, const Visit *file) {
  (void)file;
  return node->number;
}

static Node *new_node(Test *test, Node *left, Node *right) {
  Node *node = allocate(sizeof *node);
  *node = (Node){.test = test, .left = left, .right = right};
  return node;
}

static bool is_at(const char *word) {
  return *next_word && strcmp(*next_word, word) == 0;
}

static bool accept(const char *word) {
  bool is_there = is_at(word);
  next_word += is_there;
  return is_there;
}

char *take_argument(const char *name) {
  if (!*next_word)
    refuse("%s needs an argument", name);
  return *next_word++;
}

static bool parse_setting(Node *node, const char *name) {
  if (strcmp(name, "-depth") == 0)
    search.is_depth_first = true;
  else if (strcmp(name, "-xdev") == 0 || strcmp(name, "-mount") == 0)
    search.stays_on_device = true;
  else if (strcmp(name, "-maxdepth") == 0)
    search.most_depth = parse_count(take_argument(name));
  else if (strcmp(name, "-mindepth") == 0)
    search.least_depth = parse_count(take_argument(name));
  else if (strcmp(name, "-true") != 0 && strcmp(name, "-false") != 0)
    return false;
  node->test = constant;
  node->number = strcmp(name, "-false") != 0;
  return true;
}

static Node *parse_alternatives(void);

static Node *parse_factor(void) {
  if (accept("!") || accept("-not"))
    return new_node(negation, parse_factor(), NULL);
  if (accept("(")) {
    Node *inner = parse_alternatives();
    if (!accept(")"))
      refuse("')' is missing");
    return inner;
  }
  if (!*next_word)
    refuse("an expression is missing at the end");
  const char *name = *next_word++;
  Node *node = new_node(NULL, NULL, NULL);
  if (!parse_setting(node, name) && !parse_test(node, name) && !parse_action(node, name))
    refuse("unknown primary '%s'", name);
  return node;
}

static Node *parse_conjunction(void) {
  Node *node = parse_factor();
  while (accept("-a") || accept("-and") ||
         (*next_word && !is_at(")") && !is_at("-o") && !is_at("-or")))
    node = new_node(both, node, parse_factor());
  return node;
}

static Node *parse_alternatives(void) {
  Node *node = parse_conjunction();
  while (accept("-o") || accept("-or"))
    node = new_node(either, node, parse_conjunction());
  return node;
}

Node *parse_expression(char **words) {
  next_word = words;
  Node *node = *words ? parse_alternatives() : NULL;
  if (*next_word)
    refuse("unexpected '%s'", *next_word);
  if (search.has_action)
    return node;
  Node *print = new_node(NULL, NULL, NULL);
  parse_action(print, "-print");
  return node ? new_node(both, node, print) : print;
}
