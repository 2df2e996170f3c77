#include <errno.h>
#include <sys/random.h>
#include <wasi/api.h>

// Random bytes are always available, so the flags are checked but have no effect.
ssize_t getrandom(void *buffer, size_t length, unsigned flags) {
  int is_valid = !(flags & ~(GRND_NONBLOCK | GRND_RANDOM | GRND_INSECURE)) &&
                 !((flags & GRND_RANDOM) && (flags & GRND_INSECURE));
  int error = is_valid ? __wasi_random_get(buffer, length) : EINVAL;
  if (!error)
    return length;
  errno = error;
  return -1;
}
