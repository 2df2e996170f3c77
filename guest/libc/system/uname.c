#include "checked.h"
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#define HOST_NAME "forkbox"

int uname(struct utsname *names) {
  if (checked(__sys_check_range(names, sizeof *names)) < 0)
    return -1;
  // The release field is the version of the guest ABI.
  *names = (struct utsname){"forkbox", HOST_NAME, "1", "1", "wasm32", "(none)"};
  return 0;
}

int gethostname(char *name, size_t size) {
  memcpy(name, HOST_NAME, size < sizeof HOST_NAME ? size : sizeof HOST_NAME);
  return size < sizeof HOST_NAME ? checked(-ENAMETOOLONG) : 0;
}
