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
// Calls `act` for each source and its destination, given the operands SOURCE TARGET or SOURCE...
// DIRECTORY.
void for_each_source(char **paths, bool may_enter_target,
                     void (*act)(const char *source, const char *target));

// modes.c
mode_t current_umask(void);
// Applies an octal or symbolic `change` to `mode`, and returns the new permissions. `mode` must
// include the file's type.
mode_t change_mode(const char *change, mode_t mode, mode_t mask);
// The letter that `ls -l` shows for the file's type.
char type_letter(mode_t mode);

// walk.c
typedef enum { FOLLOW_NONE, FOLLOW_OPERANDS, FOLLOW_ALL } Following;

typedef struct Visit {
  struct Visit *parent;
  const char *path;
  // `at` and `name` identify the file for the *at calls, which work however long `path` is.
  int at;
  const char *name;
  int depth;
  struct stat status;
  // The Walker's callbacks may keep their own data here.
  void *note;
} Visit;

typedef struct {
  Following following;
  // Called for each file. If it returns false, a directory's content is skipped and `leave` is not
  // called.
  bool (*enter)(Visit *);
  // Called for each file that was entered, after a directory's content. May be NULL.
  void (*leave)(Visit *);
} Walker;

// Visits a tree in the order of its names, and complains of what it cannot reach.
void walk(const Walker *walker, const char *path);
// The sorted names without "." and "..", ending with NULL. NULL with errno set on failure.
char **list_directory(int at, const char *path);
bool is_empty_directory(int at, const char *path);
// Whether the directory is also one of its own ancestors in the walk.
bool closes_loop(const Visit *visit);
// What -H, -L or -P stands for.
Following following_of(int option);
