// Paths, modes and trees.
#pragma once

#include "tool.h"
#include <fcntl.h>
#include <sys/stat.h>

#include <forkbox/abi/permissions.h>

// paths.c. The caller frees each string.
char *join_path(const char *directory, const char *name);
char *last_component(const char *path);
// NULL with errno set on failure.
char *read_link(int at, const char *path);
bool is_directory(const char *path);
bool is_same_file(const struct stat *a, const struct stat *b);
int compare_times(struct timespec a, struct timespec b);
// For the operands SOURCE TARGET, or SOURCE... DIRECTORY.
void for_each_source(char **paths, bool may_enter_target,
                     void (*act)(const char *source, const char *target));

// modes.c
mode_t current_umask(void);
// The permissions that octal or symbolic `change` makes of `mode`, which includes the file's type.
mode_t change_mode(const char *change, mode_t mode, mode_t mask);
// As ls shows it.
char type_letter(mode_t mode);

// walk.c
typedef enum { FOLLOW_NONE, FOLLOW_OPERANDS, FOLLOW_ALL } Following;

typedef struct Visit {
  struct Visit *parent;
  const char *path;
  // The same file for the *at calls, which work however long `path` is.
  int at;
  const char *name;
  int depth;
  struct stat status;
  // For the walker's own use.
  void *note;
} Visit;

typedef struct {
  Following following;
  // Returns false to skip a directory's content, and `leave`.
  bool (*enter)(Visit *);
  // May be NULL. Called after the content, if there is any.
  void (*leave)(Visit *);
} Walker;

// Visits a tree in the order of its names, and complains of what it cannot reach.
void walk(const Walker *walker, const char *path);
// The sorted names without "." and "..", ending with NULL. NULL with errno set on failure.
char **list_directory(int at, const char *path);
bool is_empty_directory(int at, const char *path);
// Whether it is the same directory as one above it.
bool closes_loop(const Visit *visit);
// What -H, -L or -P stands for.
Following following_of(int option);
