// The calls that act on memory that is already mapped.
#include "checked.h"
#include "pages.h"
#include <sys/mman.h>

static int check_mapped(const void *address, size_t length) {
  return is_page_aligned(address) ? __check_pages(address, whole_pages(length)) : -EINVAL;
}

// Wasm has no page protection, so no access faults after mprotect. PROT_EXEC is refused, because
// wasm cannot run data as code.
int mprotect(void *address, size_t length, int protection) {
  bool is_known = !(protection & ~(PROT_READ | PROT_WRITE | PROT_EXEC));
  int error = is_known ? check_mapped(address, length) : -EINVAL;
  if (error < 0 || length == 0)
    return checked(error);
  if (protection & PROT_EXEC)
    return checked(-ENOTSUP);
  return checked(__sys_protect_shared(address, whole_pages(length), protection));
}

int msync(void *address, size_t length, int flags) {
  __test_cancel();
  bool is_valid = !(flags & ~(MS_ASYNC | MS_SYNC | MS_INVALIDATE)) &&
                  !((flags & MS_ASYNC) && (flags & MS_SYNC));
  int error = is_valid ? check_mapped(address, length) : -EINVAL;
  return checked(error < 0 || length == 0 ? error
                                          : __sys_sync_shared(address, whole_pages(length)));
}

int posix_madvise(void *address, size_t length, int advice) {
  return (unsigned)advice > POSIX_MADV_DONTNEED ? EINVAL : -check_mapped(address, length);
}

// Accepts only advice that is a mere hint. MADV_DONTNEED and the rest would have to change the
// memory's content, so they fail with EINVAL.
int madvise(void *address, size_t length, int advice) {
  return checked((unsigned)advice > MADV_WILLNEED ? -EINVAL : check_mapped(address, length));
}
