// A private mapping is filled once, when it is made. The kernel keeps a shared one up to date.
#include "checked.h"
#include "pages.h"
#include <fcntl.h>
#include <forkbox/abi/anonymous.h>
#include <forkbox/abi/file_limits.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <wasi/api.h>

struct request {
  int protection, fd;
  off_t offset;
};

static int fill_shared(char *address, size_t size, const void *argument) {
  const struct request *request = argument;
  return __sys_map_shared(address, size, request->protection, request->fd, request->offset);
}

// Fills a private mapping from its file, or with zeros. It makes the system call directly, because
// pread is a cancellation point and mmap is not.
static int fill_private(char *address, size_t size, const void *argument) {
  const struct request *request = argument;
  __wasi_iovec_t whole = {(uint8_t *)address, size};
  size_t filled = 0;
  int error = __sys_unmap_shared(address, size);
  if (error == 0 && request->fd != ANONYMOUS_FD)
    error = -__wasi_fd_pread(request->fd, &whole, 1, request->offset, &filled);
  if (error == 0)
    memset(address + filled, 0, size - filled);
  return error;
}

// check_file and check_request return 0 or a negated errno.
static int check_file(int fd) {
  struct stat status, zero;
  int access = __sys_fcntl(fd, F_GETFL, 0);
  if (access < 0 || (access & O_PATH) || fstat(fd, &status) < 0)
    return -EBADF;
  if ((access & O_ACCMODE) == O_WRONLY)
    return -EACCES;
  if (!S_ISREG(status.st_mode) && (stat("/dev/zero", &zero) < 0 || zero.st_rdev != status.st_rdev))
    return -ENODEV;
  return 0;
}

static int check_request(void *address, size_t length, int flags, int fd, off_t offset) {
  int type = flags & MAP_TYPE;
  if (length == 0 || offset % PAGESIZE != 0 || type == 0 || type > MAP_SHARED_VALIDATE)
    return -EINVAL;
  if ((flags & (MAP_FIXED | MAP_FIXED_NOREPLACE)) && !is_page_aligned(address))
    return -EINVAL;
  if (flags & MAP_ANONYMOUS)
    return 0;
  return offset < 0 || offset > MAX_FILE_SIZE - length ? -EOVERFLOW : check_file(fd);
}

void *mmap(void *address, size_t length, int protection, int flags, int fd, off_t offset) {
  bool is_known = !(protection & ~(PROT_READ | PROT_WRITE | PROT_EXEC));
  if (checked(is_known ? check_request(address, length, flags, fd, offset) : -EINVAL) < 0)
    return MAP_FAILED;
  struct request request = {protection, fd, offset};
  if (flags & MAP_ANONYMOUS)
    request = (struct request){protection, ANONYMOUS_FD, 0};
  enum placement placement = flags & MAP_FIXED_NOREPLACE ? PLACE_IF_FREE
                             : flags & MAP_FIXED         ? PLACE_OVER
                                                         : PLACE_ANYWHERE;
  page_filler *fill = (flags & MAP_TYPE) == MAP_PRIVATE ? fill_private : fill_shared;
  return __map_pages(address, whole_pages(length), placement, fill, &request);
}

int munmap(void *address, size_t length) {
  size_t size = whole_pages(length);
  bool is_valid = is_page_aligned(address) && size > 0 && size <= -(uintptr_t)address - 1;
  return checked(is_valid ? __unmap_pages(address, size) : -EINVAL);
}
