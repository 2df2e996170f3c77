// wasi-libc's allocator, under a lock once there are threads.
#include "thread/hooks.h"
#include "wrap.h"
#include <stdlib.h>

#define LOCKED(type, name, parameters, arguments)                                                  \
  WRAP(type, name, parameters) {                                                                   \
    if (!__threads)                                                                                \
      return __inner_##name arguments;                                                             \
    __threads->lock(&__heap_lock);                                                                 \
    type result = __inner_##name arguments;                                                        \
    __threads->unlock(&__heap_lock);                                                               \
    return result;                                                                                 \
  }

#define LOCKED_FREE(name)                                                                          \
  WRAP(void, name, (void *block)) {                                                                \
    if (!__threads)                                                                                \
      return __inner_##name(block);                                                                \
    __threads->lock(&__heap_lock);                                                                 \
    __inner_##name(block);                                                                         \
    __threads->unlock(&__heap_lock);                                                               \
  }

// clang-format off
LOCKED(void *, malloc, (size_t size), (size))
LOCKED(void *, calloc, (size_t count, size_t size), (count, size))
LOCKED(void *, realloc, (void *block, size_t size), (block, size))
LOCKED(void *, aligned_alloc, (size_t alignment, size_t size), (alignment, size))
LOCKED(int, posix_memalign, (void **block, size_t alignment, size_t size), (block, alignment, size))
LOCKED_FREE(free)

// wasi-libc's locale code calls these names, to bypass a malloc that the program defines.
LOCKED(void *, __libc_malloc, (size_t size), (size))
LOCKED(void *, __libc_calloc, (size_t count, size_t size), (count, size))
LOCKED_FREE(__libc_free)
