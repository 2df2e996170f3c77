#include "base/base.h"

#include <stdarg.h>

enum { CHUNK_BYTES = 1024, ALIGNMENT = 8 };

struct chunk {
  struct chunk *below;
  size_t size, used;
  _Alignas(ALIGNMENT) char bytes[];
};

struct cleanup {
  struct cleanup *below;
  void (*action)(void *);
  void *argument;
};

static struct arena scratch_arena;
static struct cleanup *cleanups;

void *reallocate(void *memory, size_t size) {
  // The bound leaves callers room to double a size without overflow.
  memory = size < SIZE_MAX / 4 ? realloc(memory, size) : NULL;
  if (!memory)
    fail("out of memory");
  return memory;
}

void *allocate(size_t size) {
  return memset(reallocate(NULL, size), 0, size);
}

char *duplicate(const char *string) {
  return string ? strcpy(reallocate(NULL, strlen(string) + 1), string) : NULL;
}

void *arena_allocate(struct arena *arena, size_t size) {
  size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  struct chunk *chunk = arena->top;
  if (!chunk || chunk->size - chunk->used < size) {
    size_t room = size > CHUNK_BYTES ? size : CHUNK_BYTES;
    chunk = reallocate(NULL, sizeof *chunk + room);
    *chunk = (struct chunk){.below = arena->top, .size = room};
    arena->top = chunk;
  }
  void *memory = chunk->bytes + chunk->used;
  chunk->used += size;
  return memset(memory, 0, size);
}

char *arena_copy(struct arena *arena, const char *bytes, size_t length) {
  return memcpy(arena_allocate(arena, length + 1), bytes, length);
}

static void free_above(struct arena *arena, struct chunk *kept) {
  while (arena->top != kept) {
    struct chunk *chunk = arena->top;
    arena->top = chunk->below;
    free(chunk);
  }
}

void arena_free(struct arena *arena) {
  free_above(arena, NULL);
}

struct scope scope_open(void) {
  struct chunk *top = scratch_arena.top;
  return (struct scope){top, top ? top->used : 0, cleanups};
}

void scope_close(struct scope scope) {
  while (cleanups != scope.cleanups) {
    struct cleanup *cleanup = cleanups;
    cleanups = cleanup->below;
    cleanup->action(cleanup->argument);
  }
  free_above(&scratch_arena, scope.chunk);
  if (scope.chunk)
    scope.chunk->used = scope.used;
}

void defer(void (*action)(void *), void *argument) {
  struct cleanup *cleanup = scratch(sizeof *cleanup);
  *cleanup = (struct cleanup){cleanups, action, argument};
  cleanups = cleanup;
}

void *scratch(size_t size) {
  return arena_allocate(&scratch_arena, size);
}

char *scratch_copy(const char *bytes, size_t length) {
  return arena_copy(&scratch_arena, bytes, length);
}

char *scratch_format(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  size_t size = vsnprintf(NULL, 0, format, arguments) + 1;
  va_end(arguments);
  char *string = scratch(size);
  va_start(arguments, format);
  vsnprintf(string, size, format, arguments);
  va_end(arguments);
  return string;
}
