#include <sys/ipc.h>
#include <sys/stat.h>

key_t ftok(const char *path, int project) {
  struct stat status;
  if (stat(path, &status) < 0)
    return -1;
  // There is one file system, so the inode's number can have all the bits that are left.
  return (unsigned)project << 24 | (status.st_ino & 0xffffff);
}
