#include "module.h"
#include <dlfcn.h>
#include <errno.h>
#include <forkbox/syscalls.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
  CANNOT_RUN = 127,
  KNOWN_MODES = RTLD_LAZY | RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL | RTLD_NODELETE
};

struct module __dl_program = {.references = 1, .is_global = true, .is_permanent = true};

// The lock is recursive, since a constructor may open a library or call a function that is not yet
// bound.
static pthread_mutex_t lock;

static _Thread_local char message[400];
static _Thread_local bool has_message;

void __dl_lock(void) {
  pthread_mutex_lock(&lock);
}

void __dl_unlock(void) {
  pthread_mutex_unlock(&lock);
}

static void reset_lock(void) {
  pthread_mutexattr_t recursive;
  pthread_mutexattr_init(&recursive);
  pthread_mutexattr_settype(&recursive, PTHREAD_MUTEX_RECURSIVE);
  pthread_mutex_init(&lock, &recursive);
}

bool __dl_fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  has_message = true;
  return false;
}

void __dl_die(const char *what) {
  dprintf(STDERR_FILENO, "%s: %s: %s\n", program_invocation_name, what, message);
  _exit(CANNOT_RUN);
}

char *dlerror(void) {
  char *result = has_message ? message : NULL;
  has_message = false;
  return result;
}

static bool binds_now(void) {
  const char *setting = getenv("LD_BIND_NOW");
  return setting && *setting;
}

// Loads and binds the libraries that the program needs. Priority 101 makes this run after libc's
// own constructors, and before the program's.
__attribute__((constructor(101))) static void link_program(void) {
  reset_lock();
  pthread_atfork(__dl_lock, __dl_unlock, reset_lock);
  __dl_program.path = program_invocation_name;
  __dl_program.table = (struct link_table *)__sys_link_table();
  if (!__dl_open_dependencies(&__dl_program))
    __dl_die("error while loading shared libraries");
  if (!__dl_bind(&__dl_program, binds_now(), true))
    __dl_die("symbol lookup error");
  __dl_initialize(&__dl_program);
}

static struct module *open_and_link(const char *name, int mode) {
  struct module *library = __dl_open(name, &__dl_program, !(mode & RTLD_NOLOAD));
  if (!library)
    return NULL;
  if (!__dl_bind(library, (mode & RTLD_NOW) || binds_now(), mode & RTLD_GLOBAL)) {
    __dl_close(library);
    return NULL;
  }
  library->is_permanent |= (mode & RTLD_NODELETE) != 0;
  __dl_initialize(library);
  return library;
}

void *dlopen(const char *name, int mode) {
  if (!(mode & (RTLD_LAZY | RTLD_NOW)) || (mode & ~KNOWN_MODES)) {
    __dl_fail("invalid mode for dlopen: %#x", mode);
    return NULL;
  }
  if (!name || !*name)
    return &__dl_program;
  int cancellation;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
  __dl_lock();
  struct module *library = open_and_link(name, mode);
  __dl_unlock();
  pthread_setcancelstate(cancellation, NULL);
  return library;
}

static bool is_open(const struct module *handle) {
  for (struct module *module = &__dl_program; module; module = module->next)
    if (module == handle && module->references > 0)
      return true;
  return __dl_fail("%p is not the handle of an open library", (void *)handle);
}

void *dlsym(void *restrict handle, const char *restrict name) {
  struct module *module = handle == RTLD_DEFAULT ? &__dl_program : handle;
  void *value = NULL;
  __dl_lock();
  if (is_open(module)) {
    value = module == &__dl_program ? NULL : __dl_find_from(module, name);
    // A library uses the program's copy of libc, so the program is searched too, as if it were one
    // of the library's dependencies.
    if (!value)
      value = module == &__dl_program ? __dl_find_global(name) : __dl_find_in(&__dl_program, name);
    if (!value)
      __dl_fail("%s: undefined symbol: %s", module->path, name);
  }
  __dl_unlock();
  return value;
}

int dlclose(void *handle) {
  __dl_lock();
  bool is_valid = is_open(handle);
  if (is_valid)
    __dl_close(handle);
  __dl_unlock();
  return is_valid ? 0 : -1;
}
