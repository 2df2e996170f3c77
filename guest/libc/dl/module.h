// The dynamic linker. All its state is in the process's memory, so fork copies it. fork only has
// to make sure that no other thread is inside the linker.
//   dlfcn.c    the calls, the lock, and the start of a program
//   load.c     finding, loading and closing libraries
//   symbols.c  looking symbols up, and binding them
#pragma once

#include "link_table.h"
#include <pthread.h>
#include <stdbool.h>
#include <sys/stat.h>

// A module is the program or a library. A closed library keeps its record and its memory, in case
// it is opened again.
struct module {
  struct module *next;
  char *path;
  struct stat file;
  char *memory;
  size_t size;
  struct link_table *table;

  // The count is 0 while the library is closed.
  int references;
  bool is_global, is_permanent, is_initialized;
  // Ends with NULL.
  struct module **dependencies;
  // The number of the last walk that visited this module. Dependencies may form a cycle.
  unsigned visit;

  // For thread-local variables: the initial content of the module's data, and the key under which
  // each thread keeps its own copy.
  char *template;
  pthread_key_t copies;
};

// The program is the head of the list of modules, which is in the order of loading.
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

// __dl_bind and __dl_initialize act on the module and on all its dependencies.
bool __dl_bind(struct module *, bool now, bool makes_global);
void __dl_initialize(struct module *);

void *__dl_find_global(const char *name);
void *__dl_find_from(struct module *, const char *name);
void *__dl_find_in(const struct module *, const char *name);
