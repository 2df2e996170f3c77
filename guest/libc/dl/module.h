// The dynamic linker. All its state is in the process's memory, so fork needs nothing of it but
// that no other thread is inside.
//   dlfcn.c    the calls, the lock, and the start of a program
//   load.c     finding, loading and closing libraries
//   symbols.c  looking symbols up, and binding them
#pragma once

#include "link_table.h"
#include <pthread.h>
#include <stdbool.h>
#include <sys/stat.h>

// The program or a library. A closed library keeps its place, in case it is opened again.
struct module {
  struct module *next;
  char *path;
  struct stat file;
  char *memory;
  size_t size;
  struct link_table *table;

  // 0 while it is closed.
  int references;
  bool is_global, is_permanent, is_initialized;
  // Ends with NULL.
  struct module **dependencies;
  // Marks it during a walk through dependencies, which may form a circle.
  unsigned visit;

  // For thread-local variables: the first content of the data, and each thread's copy.
  char *template;
  pthread_key_t copies;
};

// The first of all modules, in the order of loading.
extern struct module __dl_program;

void __dl_lock(void);
void __dl_unlock(void);
// Sets what dlerror will say, and returns false.
bool __dl_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void __dl_die(const char *what);

// Loads a library with its dependencies, or finds it loaded. Takes a reference.
struct module *__dl_open(const char *name, struct module *opener, bool may_load);
bool __dl_open_dependencies(struct module *);
void __dl_close(struct module *);

// These two cover the module's dependencies too.
bool __dl_bind(struct module *, bool now, bool makes_global);
void __dl_initialize(struct module *);

void *__dl_find_global(const char *name);
void *__dl_find_from(struct module *, const char *name);
void *__dl_find_in(const struct module *, const char *name);
