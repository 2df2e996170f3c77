#pragma once

#include "../lib/files.h"

typedef enum { ONE_PER_LINE, DOWN_COLUMNS, ACROSS_COLUMNS, WITH_COMMAS, LONG_FORMAT } Layout;

typedef struct {
  Layout layout;
  bool shows_inode, shows_blocks, hides_owner, hides_group, has_numeric_ids;
  bool has_units, hides_controls;
  // `marks` is the option that adds marks after names, F or p. `time` is the option that chooses
  // the timestamp, c or u. Each is 0 if none was given.
  int marks, time;
} Format;

typedef struct {
  char *name, *path;
  struct stat status;
} Entry;

extern Format format;

struct timespec time_of(const Entry *entry);
// Prints the entries in the chosen layout.
void put_entries(const Entry *entries, size_t count, bool with_total);
void put_heading(const char *path);
