// The pages that mmap and shmat hand out. Addresses are aligned, and sizes are whole pages.
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum placement { PLACE_ANYWHERE, PLACE_IF_FREE, PLACE_OVER };

// Fills newly mapped pages with their content. Returns 0 or a negated errno.
typedef int page_filler(char *address, size_t size, const void *request);

// Returns the address, or MAP_FAILED with errno set.
void *__map_pages(void *address, size_t size, enum placement, page_filler *, const void *request);

// __unmap_pages and __check_pages return 0 or a negated errno.
int __unmap_pages(void *address, size_t size);
// Checks that the range lies in the process's memory, and that none of its pages was unmapped.
int __check_pages(const void *address, size_t size);

static inline bool is_page_aligned(const void *address) {
  return (uintptr_t)address % PAGESIZE == 0;
}

// Rounds a length up to whole pages. If that would overflow, the result is the largest multiple of
// the page size, which no allocation can satisfy.
static inline size_t whole_pages(size_t length) {
  return (length > SIZE_MAX - PAGESIZE ? SIZE_MAX : length + PAGESIZE - 1) / PAGESIZE * PAGESIZE;
}
