#pragma once

#include "../lib/tool.h"

typedef struct {
  const char *start, *end;
} Text;

// keys.c
// The option letters that may also follow a key.
#define ORDERING_LETTERS "bdfhinr"
void set_ordering(char letter);
void set_separator(const char *text);
void add_key(const char *definition);
// To be called once the options have been read.
void finish_keys(void);
int compare_keys(Text a, Text b);
// The last resort, for lines whose keys are equal.
int compare_whole(Text a, Text b);
