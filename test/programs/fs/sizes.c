// Holes, truncation, reserved space, and what the file system says of itself.
#include "check.h"
#include <sys/statvfs.h>

int main(void) {
  const off_t far = 1LL << 32;
  int fd = new_file("sparse", "");
  SHOW(pwrite(fd, "end", 3, far));
  SHOW(stat_of(fd).st_size - far);
  SHOW(stat_of(fd).st_blocks < 1000);
  SHOW(lseek(fd, 0, SEEK_DATA) == far);
  SHOW(lseek(fd, 5, SEEK_HOLE));
  SHOW(lseek(fd, far, SEEK_HOLE) - far);
  SHOW(lseek(fd, far + 3, SEEK_DATA));

  char bytes[8];
  SHOW(truncate("sparse", far + 1));
  SHOW(truncate("sparse", far + 8));
  SHOW(pread(fd, bytes, 8, far) == 8 && memcmp(bytes, "e\0\0\0\0\0\0", 8) == 0);
  SHOW(truncate("sparse", -1));
  SHOW(truncate(".", 0));

  int full = new_file("full", "kept");
  SHOW(posix_fallocate(full, 2, 99998));
  SHOW(stat_of(full).st_size);
  SHOW(stat_of(full).st_blocks * 512 >= 100000);
  show_read("full", full, 4);
  SHOW(posix_fallocate(full, 0, 0) == EINVAL);
  SHOW(posix_fallocate(open("full", O_RDONLY), 0, 1) == EBADF);
  SHOW(posix_fallocate(new_pipe().writer, 0, 1) == ESPIPE);
  SHOW(posix_fadvise(full, 0, 0, POSIX_FADV_RANDOM));

  struct statvfs system;
  SHOW(fstatvfs(fd, &system) == 0 && system.f_bfree <= system.f_blocks);
  SHOW(system.f_namemax);
  SHOW(statvfs("missing", &system));
  SHOW(pathconf(".", _PC_NAME_MAX));
  SHOW(fpathconf(fd, _PC_PIPE_BUF));
  SHOW(pathconf(".", 999));
}
