// Wasm has no page tables, so a mapping is a block of the heap. A mapping can be unmapped page by
// page, and the block is freed when its last page is unmapped.
#include "pages.h"
#include "checked.h"
#include <pthread.h>
#include <search.h>
#include <stdlib.h>
#include <sys/mman.h>

// Page numbers, from `first` up to but not including `end`.
struct pages {
  size_t first, end;
};

struct block {
  struct pages pages;
  size_t mapped_count;
  bool is_mapped[];
};

// All blocks, in a tsearch tree ordered by address.
static void *blocks;
static pthread_mutex_t blocks_lock = PTHREAD_MUTEX_INITIALIZER;

static void lock(void) {
  pthread_mutex_lock(&blocks_lock);
}

static void unlock(void) {
  pthread_mutex_unlock(&blocks_lock);
}

// This runs before the program can register fork handlers. fork then holds the lock only while
// those handlers are not running, so they may call mmap.
__attribute__((constructor(90))) static void lock_around_fork(void) {
  pthread_atfork(lock, unlock, unlock);
}

// Overlapping ranges compare as equal, so a search finds some block that overlaps the given range.
static int compare(const void *left, const void *right) {
  const struct pages *a = left, *b = right;
  return a->end <= b->first ? -1 : b->end <= a->first;
}

static struct block *block_within(struct pages range) {
  struct block **node = range.first < range.end ? tfind(&range, &blocks, compare) : NULL;
  return node ? *node : NULL;
}

static struct pages pages_of(const void *address, size_t size) {
  size_t first = (uintptr_t)address / PAGESIZE;
  return (struct pages){first, first + size / PAGESIZE};
}

static void mark(struct block *block, struct pages range, bool is_mapped) {
  for (size_t page = range.first; page < range.end; page++) {
    bool *flag = &block->is_mapped[page - block->pages.first];
    block->mapped_count += is_mapped - *flag;
    *flag = is_mapped;
  }
}

// Whether the range has a page that lies in some block, and whose state equals `is_mapped`.
static bool has_page(struct pages range, bool is_mapped) {
  for (size_t page = range.first; page < range.end; page++) {
    const struct block *block = block_within((struct pages){page, page + 1});
    if (block && block->is_mapped[page - block->pages.first] == is_mapped)
      return true;
  }
  return false;
}

// Allocates a block with none of its pages mapped yet. Returns NULL if memory is short.
static struct block *new_block(size_t size) {
  void *address = aligned_alloc(PAGESIZE, size);
  struct block *block = address ? calloc(1, sizeof *block + size / PAGESIZE) : NULL;
  if (block) {
    block->pages = pages_of(address, size);
    if (tsearch(block, &blocks, compare))
      return block;
  }
  free(block);
  free(address);
  return NULL;
}

static void free_if_unused(struct block *block) {
  if (block->mapped_count > 0)
    return;
  tdelete(block, &blocks, compare);
  free((void *)(block->pages.first * PAGESIZE));
  free(block);
}

// Returns the block that contains the whole range, or NULL. A mapping at a fixed address is
// possible only inside a block from an earlier mapping.
static struct block *block_around(struct pages range) {
  struct block *block = block_within(range);
  return block && block->pages.first <= range.first && range.end <= block->pages.end ? block : NULL;
}

void *__map_pages(void *address, size_t size, enum placement placement, page_filler *fill,
                  const void *request) {
  lock();
  bool is_new = placement == PLACE_ANYWHERE;
  struct block *block = is_new ? new_block(size) : block_around(pages_of(address, size));
  if (is_new && block)
    address = (void *)(block->pages.first * PAGESIZE);
  struct pages range = pages_of(address, size);
  int error = placement == PLACE_IF_FREE && has_page(range, true) ? -EEXIST
              : block                                             ? fill(address, size, request)
                                                                  : -ENOMEM;
  if (error == 0)
    mark(block, range, true);
  else if (block)
    free_if_unused(block);
  unlock();
  return checked(error) < 0 ? MAP_FAILED : address;
}

static int unmap(struct pages range) {
  for (struct block *block; (block = block_within(range));) {
    struct pages own = block->pages;
    struct pages common = {own.first > range.first ? own.first : range.first,
                           own.end < range.end ? own.end : range.end};
    int error = unmap((struct pages){range.first, common.first});
    if (error == 0)
      error = __sys_unmap_shared((void *)(common.first * PAGESIZE),
                                 (common.end - common.first) * PAGESIZE);
    if (error < 0)
      return error;
    mark(block, common, false);
    free_if_unused(block);
    range.first = common.end;
  }
  return 0;
}

int __unmap_pages(void *address, size_t size) {
  lock();
  int error = unmap(pages_of(address, size));
  unlock();
  return error;
}

int __check_pages(const void *address, size_t size) {
  if (size > 0 && __sys_check_range(address, size) < 0)
    return -ENOMEM;
  lock();
  bool has_hole = has_page(pages_of(address, size), false);
  unlock();
  return has_hole ? -ENOMEM : 0;
}
