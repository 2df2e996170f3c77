#include "checked.h"
#include "memory/pages.h"
#include <sys/shm.h>

struct request {
  int id, flags;
};

int shmget(key_t key, size_t size, int flags) {
  return checked(__sys_shm_get(key, size, flags));
}

static int fill(char *address, size_t size, const void *argument) {
  (void)size;
  const struct request *request = argument;
  return __sys_shm_attach(request->id, address, request->flags);
}

void *shmat(int id, const void *address, int flags) {
  if (flags & SHM_RND)
    address = (const char *)address - (uintptr_t)address % SHMLBA;
  bool is_valid = address ? is_page_aligned(address) : !(flags & SHM_REMAP);
  int size = checked(is_valid ? __sys_shm_attach(id, NULL, flags) : -EINVAL);
  if (size < 0)
    return SHM_FAILED;
  enum placement placement = !address            ? PLACE_ANYWHERE
                             : flags & SHM_REMAP ? PLACE_OVER
                                                 : PLACE_IF_FREE;
  void *start = __map_pages((void *)address, size, placement, fill, &(struct request){id, flags});
  if (start == SHM_FAILED && errno == EEXIST)
    errno = EINVAL;
  return start;
}

int shmdt(const void *address) {
  int size = __sys_shm_attached_size(address);
  return checked(size < 0 ? size : __unmap_pages((void *)address, size));
}

int shmctl(int id, int command, struct shmid_ds *status) {
  return checked(__sys_shm_control(id, command, status));
}
