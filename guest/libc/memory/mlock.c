// Memory is never paged out, so these calls only check that the lock is allowed, and record
// nothing.
#include "checked.h"
#include "pages.h"
#include <forkbox/abi/wasm_page.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static int check_allowance(uint64_t bytes) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_MEMLOCK, &limit) < 0)
    return -errno;
  if (geteuid() == 0)
    return 0;
  return limit.rlim_cur == 0 ? -EPERM : bytes > limit.rlim_cur ? -ENOMEM : 0;
}

static int check_range(const void *address, size_t length) {
  size_t skipped = (uintptr_t)address % PAGESIZE;
  if (length > SIZE_MAX - skipped)
    return -EINVAL;
  return __check_pages((const char *)address - skipped, whole_pages(skipped + length));
}

int mlock(const void *address, size_t length) {
  int error = check_allowance(whole_pages(length));
  return checked(error < 0 ? error : check_range(address, length));
}

int munlock(const void *address, size_t length) {
  return checked(check_range(address, length));
}

int mlockall(int flags) {
  if (!(flags & (MCL_CURRENT | MCL_FUTURE)) || (flags & ~(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT)))
    return checked(-EINVAL);
  uint64_t size = (uint64_t)__builtin_wasm_memory_size(0) * WASM_PAGE_BYTES;
  return checked(check_allowance(flags & MCL_CURRENT ? size : 0));
}

int munlockall(void) {
  return 0;
}
