// /etc/passwd and /etc/group have the same form: a record on each line, with colons between its
// fields. The first field is a name and the third an id.
#pragma once

#include <stdbool.h>
#include <stdio.h>

// Selects a record: by `name` if that is set, else the next one if `any` is set, else by `id`.
struct query {
  const char *name;
  unsigned id;
  bool any;
};

struct database {
  const char *path;
  int field_count;
  // Fills in `entry` from a line, which it may cut up. It may use the memory after the line, as
  // far as `end`. Returns whether that was enough.
  bool (*parse)(void *entry, char *line, char *end);
  // The state of the functions that are not reentrant, such as getpwent and getpwnam.
  FILE *listing;
  char *storage;
};

// Like getpwnam_r. Returns 0 or an errno, and sets `found`.
int __find_record(const struct database *, struct query, void *entry, char *buffer, size_t size,
                  bool *found);
// Like getpwnam, or like getpwent if any record will do. Returns `entry` or NULL.
void *__get_record(struct database *, struct query, void *entry);
void __end_listing(struct database *);

// Cuts the next field off a line.
char *__next_field(char **line);
unsigned __next_id(char **line);
