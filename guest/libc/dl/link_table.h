// What the host puts in memory for each module: see host/rewrite/linking/link-table.ts.
#pragma once

#include <stddef.h>

enum { BINDING_LAZY = 1, BINDING_WEAK = 2 };

// A symbol that the module uses. Its code reads `value`.
struct binding {
  void *value;
  const char *name;
  unsigned flags;
};

// A symbol that the module defines.
struct symbol {
  const char *name;
  void *value;
};

struct link_table {
  // The module's code calls these: for a function that is not bound, and for its thread-locals.
  void *(*resolve)(struct binding *);
  void *(*thread_locals)(struct link_table *);
  int uses_thread_locals;
  size_t data_size;
  // Sets the module's own addresses. It may be NULL.
  void (*start)(void);
  // Two lists, separated by colons.
  const char *needed;
  const char *search_path;
  struct binding *bindings;
  size_t binding_count;
  // Sorted by name.
  struct symbol *symbols;
  size_t symbol_count;
};
