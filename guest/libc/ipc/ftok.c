#include <sys/ipc.h>
#include <sys/stat.h>

key_t ftok(const char *path, int project) {
  struct stat status;
  if (stat(path, &status) < 0)
    return -1;
  // There is only one file system, so the key needs no device number and the inode gets 24 bits.
  return (unsigned)project << 24 | (status.st_ino & 0xffffff);
}
