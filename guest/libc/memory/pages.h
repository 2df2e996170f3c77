// The pages that mmap and shmat hand out. Addresses are aligned, and sizes are whole pages.
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum placement { PLACE_ANYWHERE, PLACE_IF_FREE, PLACE_OVER };

// Gives pages a content. Returns 0 or a negated errno.
typedef int page_filler(char *address, size_t size, const void *request);

// Returns the address, or MAP_FAILED with errno set.
void *__map_pages(void *address, size_t size, enum placement, page_filler *, const void *request);

// These return 0 or a negated errno.
int __unmap_pages(void *address, size_t size);
// Whether the range is the process's memory, with no page in it that has been unmapped.
int __check_pages(const void *address, size_t size);

static inline bool is_page_aligned(const void *address) {
  return (uintptr_t)address % PAGESIZE == 0;
}

// A length that cannot be rounded up becomes the largest size, which nothing can satisfy.
static inline size_t whole_pages(size_t length) {
  return (length > SIZE_MAX - PAGESIZE ? SIZE_MAX : length + PAGESIZE - 1) / PAGESIZE * PAGESIZE;
}
