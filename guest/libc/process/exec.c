#include "checked.h"
#include "spawning.h"
#include <fcntl.h>

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int execve(const char *path, char *const argv[], char *const envp[]) {
  return checked(__sys_execveat(AT_FDCWD, path, argv, envp, 0));
}

int fexecve(int fd, char *const argv[], char *const envp[]) {
  return checked(fd < 0 ? -EINVAL : __sys_execveat(fd, "", argv, envp, AT_EMPTY_PATH));
}

int execv(const char *path, char *const argv[]) {
  return execve(path, argv, environ);
}

// Executes `path`. If that fails with ENOEXEC, runs the file as a shell script. Returns only on
// failure.
static void exec_program_or_script(const char *path, char *const argv[], char *const envp[]) {
  execve(path, argv, envp);
  if (errno != ENOEXEC)
    return;
  size_t count = 0;
  while (argv[count])
    count++;
  char *words[count + 3];
  words[0] = "/bin/sh";
  words[1] = (char *)path;
  words[2] = NULL;
  if (count > 0)
    memcpy(words + 2, argv + 1, count * sizeof *argv);
  execve(words[0], words, envp);
  errno = ENOEXEC;
}

// This function must not use the heap, since a child of vfork may call it.
int __search_path(const char *name, char *const argv[], char *const envp[], int tries_shell) {
  const char *next = strchr(name, '/') || !*name ? "" : getenv("PATH");
  int error = ENOENT;
  for (next = next ? next : "/bin:/usr/bin";; next++) {
    size_t length = strcspn(next, ":");
    char path[length + strlen(name) + 2];
    // An empty entry is the working directory.
    char *end = mempcpy(path, next, length);
    strcpy(stpcpy(end, length > 0 ? "/" : ""), name);
    if (tries_shell)
      exec_program_or_script(path, argv, envp);
    else
      execve(path, argv, envp);

    if (errno != EACCES && errno != ENOENT && errno != ENOTDIR)
      return -1;
    error = error == EACCES ? EACCES : errno;
    next += length;
    if (!*next)
      return checked(-error);
  }
}

int execvpe(const char *name, char *const argv[], char *const envp[]) {
  return __search_path(name, argv, envp, 1);
}

int execvp(const char *name, char *const argv[]) {
  return execvpe(name, argv, environ);
}

typedef int exec_function(const char *, char *const[], char *const[]);

// Collects the arguments of execl and its relatives into an array, and calls `exec`. With
// `has_environment`, the environment follows the NULL that ends the arguments.
static int exec_list(exec_function *exec, const char *path, const char *first, va_list rest,
                     int has_environment) {
  va_list counting;
  va_copy(counting, rest);
  size_t count = 0;
  for (const char *word = first; word; word = va_arg(counting, char *))
    count++;
  va_end(counting);

  char *argv[count + 1];
  argv[0] = (char *)first;
  for (size_t i = 1; i <= count; i++)
    argv[i] = va_arg(rest, char *);
  return exec(path, argv, has_environment ? va_arg(rest, char **) : environ);
}

#define DEFINE_LIST_FORM(name, exec, has_environment)                                              \
  int name(const char *path, const char *first, ...) {                                             \
    va_list rest;                                                                                  \
    va_start(rest, first);                                                                         \
    int result = exec_list(exec, path, first, rest, has_environment);                              \
    va_end(rest);                                                                                  \
    return result;                                                                                 \
  }

DEFINE_LIST_FORM(execl, execve, 0)
DEFINE_LIST_FORM(execle, execve, 1)
DEFINE_LIST_FORM(execlp, execvpe, 0)
