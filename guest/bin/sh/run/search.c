// Finds programs, and starts them.
#include "run/run.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define SHELL_PATH "/bin/sh"

struct table functions, remembered_programs;

char *next_in_path(const char **list, const char *name) {
  const char *directory = *list;
  int length = (int)strcspn(directory, ":");
  *list = directory[length] ? directory + length + 1 : NULL;
  return scratch_format("%.*s%s%s", length, directory, length > 0 ? "/" : "", name);
}

static bool is_file(const char *path, int mode) {
  struct stat file;
  return stat(path, &file) == 0 && S_ISREG(file.st_mode) &&
         faccessat(AT_FDCWD, path, mode, AT_EACCESS) == 0;
}

char *search_path(const char *list, const char *name, int mode) {
  while (list) {
    char *path = next_in_path(&list, name);
    if (is_file(path, mode))
      return path;
  }
  return NULL;
}

const char *find_program(const char *name, const char *list) {
  if (strchr(name, '/'))
    return name;
  if (list)
    return search_path(list, name, X_OK);
  const char *path = table_get(&remembered_programs, name);
  if (path && is_file(path, X_OK))
    return path;
  path = search_path(variable_or("PATH", DEFAULT_PATH), name, X_OK);
  free(table_put(&remembered_programs, name, path && *path == '/' ? duplicate(path) : NULL));
  return path;
}

int report_missing(const char *name) {
  bool exists = search_path(variable_or("PATH", DEFAULT_PATH), name, F_OK);
  complain("%s: %s", name, exists ? strerror(EACCES) : "not found");
  return exists ? STATUS_NOT_EXECUTABLE : STATUS_NOT_FOUND;
}

// If the file is binary, prints why it cannot run and returns true. A file counts as binary if its
// first line has a NUL.
static bool refuse_binary(const char *path, const char *name) {
  char head[128];
  int fd = open(path, O_RDONLY | O_CLOEXEC);
  ssize_t length = read(fd, head, sizeof head);
  close(fd);
  char *nul = length > 0 ? memchr(head, '\0', length) : NULL;
  if (!nul || memchr(head, '\n', nul - head))
    return false;
  if (!strncmp(head, "\177ELF", 4) || !strncmp(head, "MZ", 2) ||
      !strncmp(head + 1, "\xfa\xed\xfe", 3))
    complain("%s: a native executable, which cannot run here: compile its source with cc", name);
  else
    complain("%s: %s", name, strerror(ENOEXEC));
  return true;
}

int exec_program(const char *path, char **argv) {
  char **environment = variables_export();
  execve(path, argv, environment);
  if (errno == ENOEXEC) {
    if (refuse_binary(path, argv[0]))
      return STATUS_NOT_EXECUTABLE;
    // The file is a script without a #! line, so run it with the shell.
    struct strings words = {0};
    strings_add(&words, "sh");
    strings_add(&words, "--");
    strings_add(&words, (char *)path);
    for (char **argument = argv + 1; *argument; argument++)
      strings_add(&words, *argument);
    execve(SHELL_PATH, words.items, environment);
  }
  if (errno != ENOENT && errno != ENOTDIR) {
    complain("%s: %s", argv[0], strerror(errno));
    return STATUS_NOT_EXECUTABLE;
  }
  bool exists = access(path, F_OK) == 0;
  complain("%s: %s", argv[0],
           exists ? "the interpreter on its #! line was not found" : "not found");
  return STATUS_NOT_FOUND;
}
