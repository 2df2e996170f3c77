#pragma once

#include <sys/types.h>

struct __spawn_action {
  enum { SPAWN_OPEN, SPAWN_CLOSE, SPAWN_DUP2, SPAWN_CHDIR } kind;
  int fd;
  int source_fd;
  char *path;
  int flags;
  mode_t mode;
};

// Execs `name`, looking for it along PATH if it has no slash.
int __search_path(const char *name, char *const argv[], char *const envp[], int tries_shell);
