#include "callback.h"
#include <stddef.h>

enum { UNKNOWN = SHAPE(4, 0) };

// The host replaces this body (host/rewrite/function-shapes.ts). Weak, so that no caller assumes
// it.
__attribute__((weak, export_name("__forkbox_shape"))) int __forkbox_shape(void *function) {
  (void)function;
  return UNKNOWN;
}

typedef void *word;

void *__call_back(void *function, int expected, word a, word b, word c) {
  int shape = __forkbox_shape(function);
  // clang-format off
  switch (shape == UNKNOWN ? expected : shape) {
  case SHAPE(0, 0): return ((void (*)(void))function)(), NULL;
  case SHAPE(0, 1): return ((word (*)(void))function)();
  case SHAPE(1, 0): return ((void (*)(word))function)(a), NULL;
  case SHAPE(1, 1): return ((word (*)(word))function)(a);
  case SHAPE(2, 0): return ((void (*)(word, word))function)(a, b), NULL;
  case SHAPE(2, 1): return ((word (*)(word, word))function)(a, b);
  case SHAPE(3, 0): return ((void (*)(word, word, word))function)(a, b, c), NULL;
  default: return ((word (*)(word, word, word))function)(a, b, c);
  }
  // clang-format on
}
