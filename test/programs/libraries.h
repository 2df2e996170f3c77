// Helpers for the programs that open libraries. Include this first.
#pragma once
#include "check.h"

#include <dlfcn.h>

static inline void *open_library(const char *path, int mode) {
  void *library = dlopen(path, mode);
  if (!library)
    errx(1, "%s", dlerror());
  return library;
}

static inline void *symbol(void *library, const char *name) {
  void *value = dlsym(library, name);
  if (!value)
    errx(1, "%s", dlerror());
  return value;
}

// Calls an `int name(void)`.
static inline int call(void *library, const char *name) {
  return ((int (*)(void))symbol(library, name))();
}

static inline int error_names(const char *name) {
  const char *message = dlerror();
  return message && strstr(message, name) && !dlerror();
}
