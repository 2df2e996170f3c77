// Regular expressions over text that may hold NUL bytes.
#pragma once

#include "tool.h"
#include <regex.h>

// The whole match, and \1 to \9.
enum { MAX_GROUPS = 10 };

typedef struct Pattern Pattern;

// The flags are REG_EXTENDED and REG_ICASE. A malformed pattern ends the program.
Pattern *compile_pattern(const char *source, int flags);
Pattern *compile_fixed(const char *text, int flags);
size_t count_groups(const Pattern *pattern);

// Finds the first match that starts at `from` or later. A NUL must follow the text.
// It fills `count` groups, at most MAX_GROUPS, with offsets from the start of the text.
bool find_match(const Pattern *pattern, const Buffer *text, size_t from, regmatch_t *groups,
                size_t count);

// The end of the bracket expression that starts at `text`, or of the text if it has none.
const char *skip_brackets(const char *text);
