// cd and pwd. The logical directory is the path by which the user got there, with its symbolic
// links unresolved.
#include "builtins/builtins.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static char *logical; // NULL if it is not known.

static bool is_directory(const char *path) {
  struct stat file;
  return stat(path, &file) == 0 && S_ISDIR(file.st_mode);
}

// Removes the . and .. components from an absolute path. Returns NULL if a .. follows something
// that is not a directory.
static char *simplify(const char *path) {
  struct text simple = {0};
  while (*(path += strspn(path, "/"))) {
    char *component = scratch_copy(path, strcspn(path, "/"));
    path += strlen(component);
    if (equal(component, "..") && simple.length > 0) {
      if (access(scratch_format("%s/", simple.bytes), F_OK) != 0)
        return NULL;
      text_truncate(&simple, strrchr(simple.bytes, '/') - simple.bytes);
    } else if (!equal(component, ".") && !equal(component, "..")) {
      text_add_char(&simple, '/');
      text_add(&simple, component);
    }
  }
  return simple.length > 0 ? simple.bytes : "/";
}

static bool is_working_directory(const char *path) {
  struct stat named, actual;
  return stat(path, &named) == 0 && stat(".", &actual) == 0 && named.st_dev == actual.st_dev &&
         named.st_ino == actual.st_ino;
}

void directory_init(void) {
  const char *given = variable_or("PWD", ""), *simple = *given == '/' ? simplify(given) : NULL;
  logical = simple && is_working_directory(simple) ? duplicate(simple) : getcwd(NULL, 0);
  if (logical) {
    variable_set("PWD", logical);
    variable_mark("PWD", EXPORTED);
  }
}

// Parses -L and -P. Returns the operands, or NULL after printing an error.
static char **parse_mode(char **argv, bool *is_physical) {
  struct arguments arguments = arguments_of(argv);
  *is_physical = false;
  for (int option; (option = next_option(&arguments, "LP")); *is_physical = option == 'P') {
    if (option == BAD_OPTION)
      return NULL;
  }
  return arguments.rest;
}

static const char *search_cdpath(const char *name, bool *prints) {
  size_t dots = strspn(name, ".");
  if (dots <= 2 && (name[dots] == '/' || !name[dots]))
    return name;
  for (const char *list = variable_get("CDPATH"); list;) {
    const char *path = next_in_path(&list, name);
    if (is_directory(path)) {
      *prints |= !equal(path, name);
      return path;
    }
  }
  return name;
}

static bool publish(const char *name, const char *path) {
  variable_mark(name, EXPORTED);
  return !path || variable_set(name, path);
}

int cd_builtin(UNUSED int argc, char **argv) {
  bool is_physical;
  char **operands = parse_mode(argv, &is_physical);
  if (!operands)
    return STATUS_ERROR;
  bool prints = *operands && equal(*operands, "-");
  const char *variable = prints ? "OLDPWD" : "HOME";
  const char *name = *operands && !prints ? *operands : variable_get(variable);
  if (!name) {
    complain("cd: %s is not set", variable);
    return STATUS_ERROR;
  }

  const char *path = search_cdpath(name, &prints);
  is_physical |= !logical;
  if (!is_physical)
    path = simplify(*path == '/' ? path : scratch_format("%s/%s", logical, path));
  if (!path || chdir(path) != 0) {
    complain("cd: %s: %s", name, strerror(errno));
    return STATUS_ERROR;
  }

  defer(free, logical);
  const char *old = logical;
  logical = is_physical ? getcwd(NULL, 0) : duplicate(path);
  if (prints && logical)
    puts(logical);
  return publish("OLDPWD", old) && publish("PWD", logical) ? 0 : STATUS_ERROR;
}

int pwd_builtin(UNUSED int argc, char **argv) {
  bool is_physical;
  if (!parse_mode(argv, &is_physical))
    return STATUS_ERROR;
  char *path = is_physical || !logical ? getcwd(NULL, 0) : duplicate(logical);
  if (!path) {
    complain("pwd: %s", strerror(errno));
    return 1;
  }
  puts(path);
  free(path);
  return 0;
}
