// The first code that a program runs.
#include "export.h"
#include "start/start.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sysexits.h>
#include <wasi/api.h>

void __wasm_call_ctors(void);

int __argc;
char **__argv;

// Marks the end of the thread-local variables, since the linker puts this file's constants right
// after them. There is no other way to learn their size: the linker reports it only to programs
// with shared memory.
const char __thread_locals_end = 0;

EXPORT(LAYOUT_MARK)(void) {}

EXPORT(LOOSE_CALLS_MARK)(void) {}

EXPORT(LIBC_ENTRY)(void (**context)(void *)) {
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
