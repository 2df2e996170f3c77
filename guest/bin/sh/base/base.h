// Memory, strings, tables and errors, which every other part uses.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define LIKE_PRINTF __attribute__((format(printf, 1, 2)))
#define UNUSED __attribute__((unused))

enum {
  STATUS_ERROR = 2,
  STATUS_NOT_EXECUTABLE = 126,
  STATUS_NOT_FOUND = 127,
  STATUS_SIGNALED = 128, // Plus the number of the signal.
};

// memory.c. New memory is zeroed. If memory runs out, these functions call `fail`.

void *allocate(size_t size);
void *reallocate(void *memory, size_t size);
// Copies a string to the heap. Returns NULL if `string` is NULL.
char *duplicate(const char *string);

// Memory that is freed all at once.
struct arena {
  struct chunk *top;
};

void *arena_allocate(struct arena *arena, size_t size);
char *arena_copy(struct arena *arena, const char *bytes, size_t length);
void arena_free(struct arena *arena);

// Each command runs in a scope. Closing a scope runs the actions registered in it with `defer`, and
// frees the scratch memory allocated in it. An error closes the scope too, so no other code needs
// to clean up after an error.
struct scope {
  struct chunk *chunk;
  size_t used;
  struct cleanup *cleanups;
};

struct scope scope_open(void);
void scope_close(struct scope scope);
void defer(void (*action)(void *), void *argument);
void *scratch(size_t size);
char *scratch_copy(const char *bytes, size_t length);
char *scratch_format(const char *format, ...) LIKE_PRINTF;

// text.c

// A growable string. Unless `on_heap` is set, it grows into the current scope's scratch memory, so
// it must not grow in a scope that closes before the string's last use.
struct text {
  char *bytes;
  size_t length, capacity;
  bool on_heap;
};

void text_splice(struct text *text, size_t start, size_t end, const char *bytes, size_t length);
void text_add_bytes(struct text *text, const char *bytes, size_t length);
void text_add(struct text *text, const char *string);
void text_add_char(struct text *text, int c);
void text_truncate(struct text *text, size_t length);
char *text_string(struct text *text);

// An array in scratch memory that grows. Once it has an item, NULL follows the last.
struct strings {
  char **items;
  int count, capacity;
};

void strings_add(struct strings *strings, char *item);
void strings_sort(struct strings *strings, int first);

bool equal(const char *a, const char *b);
// Unlike strchr, never finds NUL.
bool is_one_of(int c, const char *set);
// The length of the variable name that `string` starts with.
size_t name_length(const char *string);
bool is_name(const char *string);
// The value of a string of digits, or -1.
int parse_count(const char *string);
char *format_integer(intmax_t value);
// Quotes a string so that the shell would read it back as the same word.
char *quote(const char *string);

// table.c

struct entry {
  struct entry *next;
  void *value;
  char name[];
};

struct table {
  struct entry **buckets;
  size_t size, count;
};

void *table_get(const struct table *table, const char *name);
// A value of NULL removes the name. Returns the value that it had.
void *table_put(struct table *table, const char *name, void *value);
// Returns the names, sorted. Each string is valid until its entry is removed.
struct strings table_names(const struct table *table);
// Frees the values too.
void table_clear(struct table *table);

// errors.c

void complain(const char *format, ...) LIKE_PRINTF;
// Aborts the current command: jumps out to the innermost `attempt`, or exits the shell if there is
// none.
_Noreturn void abandon(int status);
// Prints an error message, and calls abandon(STATUS_ERROR).
_Noreturn void fail(const char *format, ...) LIKE_PRINTF;
// Calls `action` in a scope of its own, and returns false if that was abandoned.
bool attempt(void (*action)(void *), void *argument);
// A new subshell calls this, so that an error cannot jump to an `attempt` of its parent.
void forget_attempts(void);
// Recursive functions call `descend` on entry and `ascend` on exit. These count the depth, so that
// deep nesting is reported as an error before the stack overflows.
void descend(void);
void ascend(void);
