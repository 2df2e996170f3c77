// The program break, which moves by bytes although the memory grows by whole wasm pages.
#include "checked.h"
#include <forkbox/abi/wasm_page.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

// Both are 0 until the first call. The memory below first_break already belongs to malloc.
static uintptr_t first_break, current_break;

static uintptr_t current(void) {
  if (!first_break)
    first_break = current_break = __builtin_wasm_memory_size(0) * WASM_PAGE_BYTES;
  return current_break;
}

int brk(void *address) {
  uintptr_t old = current(), wanted = (uintptr_t)address;
  if (wanted < first_break)
    return checked(-ENOMEM);
  size_t pages = (wanted - 1) / WASM_PAGE_BYTES + 1, present = __builtin_wasm_memory_size(0);
  if (pages > present && __builtin_wasm_memory_grow(0, pages - present) == SIZE_MAX)
    return checked(-ENOMEM);
  // Wasm memory cannot shrink. Clear the released bytes, so they are zero if the break rises again.
  if (wanted < old)
    memset(address, 0, old - wanted);
  current_break = wanted;
  return 0;
}

void *sbrk(intptr_t increment) {
  uintptr_t old = current(), wanted;
  int result =
      __builtin_add_overflow(old, increment, &wanted) ? checked(-ENOMEM) : brk((void *)wanted);
  return result < 0 ? (void *)-1 : (void *)old;
}
