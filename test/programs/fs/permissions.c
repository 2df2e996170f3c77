// Modes and the umask, as an ordinary user meets them.
#include "check.h"

#define SHOW_MODE(path) SAY("%s: %04o", path, stat_of(MUST(open(path, O_PATH))).st_mode & 07777)

int main(void) {
  umask(027);
  SHOW(umask(0777027) == 027 && umask(027) == 027);
  MUST(mkdir("dir", 0777));
  MUST(creat("dir/file", 0666));
  SHOW_MODE("dir");
  SHOW_MODE("dir/file");
  join(SPAWN(SHOW(umask(0) == 027)));

  int fd = MUST(open("locked", O_RDWR | O_CREAT, 0));
  SHOW(write(fd, "x", 1));
  SHOW(open("locked", O_RDONLY));
  SHOW(fchmod(fd, 0477));
  SHOW(access("locked", R_OK));
  SHOW(access("locked", R_OK | W_OK));
  SHOW(access("locked", X_OK));
  SHOW(access("locked", 8));
  SHOW(open("locked", O_RDONLY | O_TRUNC));
  SHOW(truncate("locked", 0));
  SHOW(ftruncate(fd, 0));

  MUST(chmod("dir", 0500));
  SHOW(creat("dir/new", 0666));
  SHOW(mkdir("dir/file", 0777));
  SHOW(unlink("dir/file"));
  SHOW(rename("dir/file", "out"));
  SHOW(link("locked", "dir/new"));
  MUST(chmod("dir", 0600));
  SHOW(access("dir/file", F_OK));
  SHOW(chdir("dir"));
  MUST(chmod("dir", 0300));
  SHOW(open("dir", O_RDONLY));
  SHOW(access("dir/file", R_OK));
  MUST(chmod("dir", 0700));

  struct stat own = stat_of(fd);
  SHOW(fchown(fd, own.st_uid, own.st_gid));
  SHOW(chown("locked", own.st_uid + 1, -1));
  SHOW(chown("locked", -1, own.st_gid + 1));
  SHOW(fchmod(AT_FDCWD, 0));

  MUST(fchmod(fd, 06755));
  SHOW_MODE("locked");
  put(fd, "a write ends the set-id bits");
  SHOW_MODE("locked");
}
