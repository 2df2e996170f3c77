// The hash table behind variables, functions, aliases and remembered programs.
#include "base/base.h"

enum { FIRST_SIZE = 16 };

// The link that leads to the entry of `name`, or the empty one where it would go.
static struct entry **find(const struct table *table, const char *name) {
  size_t hash = 0;
  for (const char *c = name; *c; c++)
    hash = hash * 31 + (unsigned char)*c;
  struct entry **link = &table->buckets[hash & (table->size - 1)];
  while (*link && !equal((*link)->name, name))
    link = &(*link)->next;
  return link;
}

static void grow(struct table *table) {
  struct table old = *table;
  size_t size = old.size ? old.size * 2 : FIRST_SIZE;
  table->buckets = allocate(size * sizeof *table->buckets);
  table->size = size;
  for (size_t i = 0; i < old.size; i++) {
    while (old.buckets[i]) {
      struct entry *entry = old.buckets[i];
      old.buckets[i] = entry->next;
      entry->next = NULL;
      *find(table, entry->name) = entry;
    }
  }
  free(old.buckets);
}

void *table_get(const struct table *table, const char *name) {
  struct entry *entry = table->count ? *find(table, name) : NULL;
  return entry ? entry->value : NULL;
}

void *table_put(struct table *table, const char *name, void *value) {
  if (table->count == table->size)
    grow(table);
  struct entry **link = find(table, name);
  if (!*link) {
    *link = allocate(sizeof **link + strlen(name) + 1);
    strcpy((*link)->name, name);
    table->count++;
  }
  struct entry *entry = *link;
  void *old = entry->value;
  entry->value = value;
  if (!value) {
    *link = entry->next;
    table->count--;
    free(entry);
  }
  return old;
}

struct strings table_names(const struct table *table) {
  struct strings names = {0};
  for (size_t i = 0; i < table->size; i++) {
    for (struct entry *entry = table->buckets[i]; entry; entry = entry->next)
      strings_add(&names, entry->name);
  }
  strings_sort(&names, 0);
  return names;
}

void table_clear(struct table *table) {
  for (size_t i = 0; i < table->size; i++) {
    while (table->buckets[i]) {
      struct entry *entry = table->buckets[i];
      table->buckets[i] = entry->next;
      free(entry->value);
      free(entry);
    }
  }
  table->count = 0;
}
