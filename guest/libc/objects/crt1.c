// The first code that a program runs.
#include "start/start.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sysexits.h>
#include <wasi/api.h>

void __wasm_call_ctors(void);

int __argc;
char **__argv;

// The linker lays out thread-local variables first, and then this file's constants. That is the
// only way to their size, which it does not tell a program without shared memory.
const char __thread_locals_end = 0;

// Tells the host that the stack comes first in memory, so that it can make low addresses trap.
__attribute__((export_name("__forkbox_v1"))) void __forkbox_v1(void) {}

// Asks the host to let functions be called through the wrong type, as they can be on Linux.
__attribute__((export_name("__forkbox_loose_calls"))) void __forkbox_loose_calls(void) {}

// The kernel enters here with a structure on the stack, whose first member takes the structure.
__attribute__((export_name("__forkbox_enter"))) void __forkbox_enter(void (**context)(void *)) {
  (*context)(context);
}

static void name_program(char *path) {
  char *slash = strrchr(path, '/');
  program_invocation_name = path;
  program_invocation_short_name = slash ? slash + 1 : path;
}

__attribute__((export_name("_start"))) void _start(void) {
  // The arguments live on the stack, as on Linux, so a program that never allocates has no heap.
  size_t count, size;
  if (__wasi_args_sizes_get(&count, &size) != 0)
    _Exit(EX_OSERR);
  char *pointers[count + 1];
  char strings[size + 1];
  if (__wasi_args_get((uint8_t **)pointers, (uint8_t *)strings) != 0)
    _Exit(EX_OSERR);
  pointers[count] = NULL;
  __argc = count;
  __argv = pointers;
  name_program(count > 0 ? pointers[0] : "");

  __wasm_call_ctors();
  exit(__main_void());
}
