#pragma once

#include <err.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t start_child(void) {
  pid_t child = fork();
  if (child < 0)
    err(1, "fork");
  return child;
}

static unsigned status_of(pid_t child) {
  int status;
  if (waitpid(child, &status, 0) != child)
    err(1, "waitpid");
  return status;
}
