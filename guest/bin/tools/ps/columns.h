#pragma once

#include "processes.h"

// As for -o: names with commas or blanks between them. "=HEADING" after one takes the rest.
void add_columns(const char *list);
bool has_columns(void);
void put_table(const Process **rows, size_t count);
// Such as "pts/0", or "?". The caller frees it.
char *terminal_name(const Process *process);
