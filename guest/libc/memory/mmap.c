// Private mappings. Wasm has no page tables, so a mapping is a block of the heap, filled when it is
// made. It can be unmapped page by page, and the block is freed with the last of them.
#include "checked.h"
#include <fcntl.h>
#include <limits.h>
#include <search.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { ANY_ACCESS = PROT_READ | PROT_WRITE | PROT_EXEC };

// Page numbers, from `first` up to but not including `end`.
struct pages {
  size_t first, end;
};

struct block {
  struct pages pages;
  size_t mapped_count;
  bool is_mapped[];
};

// A tree for tsearch.
static void *blocks;

// Ranges that overlap are equal, so a search finds some block within a range.
static int compare(const void *left, const void *right) {
  const struct pages *a = left, *b = right;
  return a->end <= b->first ? -1 : b->end <= a->first;
}

static struct block *block_within(struct pages range) {
  struct block **node = range.first < range.end ? tfind(&range, &blocks, compare) : NULL;
  return node ? *node : NULL;
}

static struct pages pages_of(const void *address, size_t length) {
  size_t first = (uintptr_t)address / PAGESIZE;
  return (struct pages){first, first + length / PAGESIZE + (length % PAGESIZE != 0)};
}

static bool is_aligned(const void *address) {
  return (uintptr_t)address % PAGESIZE == 0;
}

static void mark(struct block *block, struct pages range, bool is_mapped) {
  for (size_t page = range.first; page < range.end; page++) {
    bool *flag = &block->is_mapped[page - block->pages.first];
    block->mapped_count += is_mapped - *flag;
    *flag = is_mapped;
  }
}

static size_t count_mapped(struct pages range) {
  size_t count = 0;
  for (size_t page = range.first; page < range.end; page++) {
    const struct block *block = block_within((struct pages){page, page + 1});
    count += block && block->is_mapped[page - block->pages.first];
  }
  return count;
}

// These two return the address, or NULL with errno set.
static void *map_anywhere(size_t length) {
  size_t count = pages_of(NULL, length).end;
  void *address = count <= SIZE_MAX / PAGESIZE ? aligned_alloc(PAGESIZE, count * PAGESIZE) : NULL;
  struct block *block = address ? calloc(1, sizeof *block + count) : NULL;
  if (block) {
    block->pages = pages_of(address, length);
    mark(block, block->pages, true);
    if (tsearch(block, &blocks, compare))
      return address;
  }
  free(block);
  free(address);
  errno = ENOMEM;
  return NULL;
}

// Only a place inside an earlier mapping can be had.
static void *map_at(void *address, size_t length, bool replaces) {
  struct pages range = pages_of(address, length);
  struct block *block = block_within(range);
  bool fits = block && block->pages.first <= range.first && range.end <= block->pages.end;
  if (checked(!replaces && count_mapped(range) > 0 ? -EEXIST : fits ? 0 : -ENOMEM) < 0)
    return NULL;
  mark(block, range, true);
  return address;
}

// Returns 0 or a negated errno.
static int check_request(void *address, size_t length, int flags, int fd, off_t offset) {
  int type = flags & MAP_TYPE;
  if (length == 0 || offset < 0 || offset % PAGESIZE != 0 || type == 0 ||
      type > MAP_SHARED_VALIDATE)
    return -EINVAL;
  if ((flags & (MAP_FIXED | MAP_FIXED_NOREPLACE)) && !is_aligned(address))
    return -EINVAL;
  if (!(flags & MAP_ANONYMOUS)) {
    struct stat status, zero;
    int access = fcntl(fd, F_GETFL);
    if (access < 0 || (access & O_PATH) || fstat(fd, &status) < 0)
      return -EBADF;
    if ((access & O_ACCMODE) == O_WRONLY)
      return -EACCES;
    if (!S_ISREG(status.st_mode) &&
        (stat("/dev/zero", &zero) < 0 || zero.st_rdev != status.st_rdev))
      return -ENODEV;
  }
  return type == MAP_PRIVATE ? 0 : -ENOTSUP;
}

void *mmap(void *address, size_t length, int protection, int flags, int fd, off_t offset) {
  if (checked(protection & ~ANY_ACCESS ? -EINVAL
                                       : check_request(address, length, flags, fd, offset)) < 0)
    return MAP_FAILED;
  bool is_fixed = flags & (MAP_FIXED | MAP_FIXED_NOREPLACE);
  char *bytes =
      is_fixed ? map_at(address, length, !(flags & MAP_FIXED_NOREPLACE)) : map_anywhere(length);
  if (!bytes)
    return MAP_FAILED;

  size_t size = pages_of(NULL, length).end * PAGESIZE;
  ssize_t filled = flags & MAP_ANONYMOUS ? 0 : pread(fd, bytes, size, offset);
  if (filled < 0) {
    munmap(bytes, length);
    return MAP_FAILED;
  }
  memset(bytes + filled, 0, size - filled);
  return bytes;
}

static void unmap(struct pages range) {
  for (struct block *block; (block = block_within(range));) {
    struct pages own = block->pages;
    struct pages common = {own.first > range.first ? own.first : range.first,
                           own.end < range.end ? own.end : range.end};
    mark(block, common, false);
    if (block->mapped_count == 0) {
      tdelete(block, &blocks, compare);
      free((void *)(own.first * PAGESIZE));
      free(block);
    }
    unmap((struct pages){range.first, common.first});
    range.first = common.end;
  }
}

int munmap(void *address, size_t length) {
  if (!is_aligned(address) || length == 0)
    return checked(-EINVAL);
  unmap(pages_of(address, length));
  return 0;
}

static int check_mapped(const void *address, size_t length) {
  if (!is_aligned(address))
    return -EINVAL;
  struct pages range = pages_of(address, length);
  return count_mapped(range) == range.end - range.first ? 0 : -ENOMEM;
}

// Every page can be read and written, so only a request for just that can be met.
int mprotect(void *address, size_t length, int protection) {
  int result = protection & ~ANY_ACCESS ? -EINVAL : check_mapped(address, length);
  return checked(result == 0 && protection != (PROT_READ | PROT_WRITE) ? -ENOTSUP : result);
}

// A private mapping has nothing to write back.
int msync(void *address, size_t length, int flags) {
  bool is_valid = !(flags & ~(MS_ASYNC | MS_SYNC | MS_INVALIDATE)) &&
                  !((flags & MS_ASYNC) && (flags & MS_SYNC));
  return checked(is_valid ? check_mapped(address, length) : -EINVAL);
}

int posix_madvise(void *address, size_t length, int advice) {
  return (unsigned)advice > POSIX_MADV_DONTNEED ? EINVAL : -check_mapped(address, length);
}

// Only the advice that is a mere hint. MADV_DONTNEED and the rest would change the content.
int madvise(void *address, size_t length, int advice) {
  return checked((unsigned)advice > MADV_WILLNEED ? -EINVAL : check_mapped(address, length));
}
