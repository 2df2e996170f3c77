#pragma once

#include "processes.h"

// Adds columns from a list as -o takes it: names separated by commas or blanks. After "NAME=", the
// rest of the list is that column's heading.
void add_columns(const char *list);
bool has_columns(void);
void put_table(const Process **rows, size_t count);
// Returns a name such as "pts/0", or "?" if the process has no terminal. The caller frees it.
char *terminal_name(const Process *process);
