// The tree that the parser makes of a command. Nothing changes it afterwards.
#pragma once

#include "base/base.h"

enum part_kind { PART_TEXT, PART_PARAMETER, PART_COMMAND, PART_ARITHMETIC };

enum modifier {
  MODIFIER_NONE,
  MODIFIER_LENGTH,      // ${#name}
  MODIFIER_DEFAULT,     // ${name-word}
  MODIFIER_ASSIGN,      // ${name=word}
  MODIFIER_REQUIRE,     // ${name?word}
  MODIFIER_ALTERNATIVE, // ${name+word}
  MODIFIER_PREFIX,      // ${name#word}
  MODIFIER_SUFFIX,      // ${name%word}
  MODIFIER_INVALID,     // An error, but only if it is ever expanded.
};

// A word is a list of parts. The quote characters are removed, and each part records whether it was
// quoted.
struct part {
  struct part *next;
  enum part_kind kind;
  enum modifier modifier;
  bool quoted;
  bool colon;           // ${name:-word} and the like: an empty value counts as unset.
  bool longest;         // ${name##word} and ${name%%word}
  char *text;           // The text, or the parameter's name.
  struct part *operand; // The modifier's word, or the arithmetic expression.
  struct node *command;
};

struct word {
  struct word *next;
  struct part *parts;
};

enum redirection_kind {
  REDIRECT_READ,       // <
  REDIRECT_WRITE,      // >
  REDIRECT_CLOBBER,    // >|
  REDIRECT_APPEND,     // >>
  REDIRECT_READ_WRITE, // <>
  REDIRECT_DUPLICATE,  // <& and >&
  REDIRECT_HERE,       // << and <<-
};

struct redirection {
  struct redirection *next;
  enum redirection_kind kind;
  int fd;
  struct part *target; // For a here-document, this is its text.
};

enum node_kind {
  NODE_SIMPLE,     // assignments words
  NODE_PIPELINE,   // body | body->next | …
  NODE_NOT,        // ! body
  NODE_AND_OR,     // body && body->next || …
  NODE_LIST,       // { body; body->next; …; }
  NODE_BACKGROUND, // body &
  NODE_SUBSHELL,   // ( body )
  NODE_IF,         // if condition; then body; else otherwise; fi
  NODE_WHILE,      // while condition; do body; done
  NODE_UNTIL,      // until condition; do body; done
  NODE_FOR,        // for name in words; do body; done
  NODE_CASE,       // case words in body body->next … esac
  NODE_CASE_ITEM,  // words) body ;;
  NODE_FUNCTION,   // name() body
};

struct node {
  struct node *next;
  enum node_kind kind;
  int line;
  bool follows_or;    // In a NODE_AND_OR: || is before it, and not &&.
  bool falls_through; // A NODE_CASE_ITEM that ends with ;&
  char *text;         // The start of its source text, for `jobs`, if it can become a job.
  char *name;
  struct word *assignments, *words;
  struct redirection *redirections;
  struct node *condition, *body, *otherwise;
  struct tree *tree; // For a NODE_FUNCTION: its tree, which the definition keeps alive.
};

// Owns the nodes of one complete command.
struct tree {
  struct arena arena;
  int references;
};

// Creates a tree. The current scope holds a reference to it.
struct tree *tree_create(void);
// Takes a reference to the tree, which is released when the current scope closes.
void tree_hold(struct tree *tree);
void tree_release(void *tree);

// The text of a word that has no quotes or expansions, or else NULL.
const char *plain_text(const struct part *parts);
// Whether a word starts with NAME=.
bool is_assignment(const struct part *parts);
