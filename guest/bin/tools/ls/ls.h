#pragma once

#include "../lib/files.h"

typedef enum { ONE_PER_LINE, DOWN_COLUMNS, ACROSS_COLUMNS, WITH_COMMAS, LONG_FORMAT } Layout;

typedef struct {
  Layout layout;
  bool shows_inode, shows_blocks, hides_owner, hides_group, has_numeric_ids;
  bool has_units, hides_controls;
  // The option that chooses the marks after names, F or p, and the time, c or u. Or 0.
  int marks, time;
} Format;

typedef struct {
  char *name, *path;
  struct stat status;
} Entry;

extern Format format;

struct timespec time_of(const Entry *entry);
// In the chosen layout.
void put_entries(const Entry *entries, size_t count, bool with_total);
void put_heading(const char *path);
