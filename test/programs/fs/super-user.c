// @forkbox-only it changes owners and the root directory
// @uid 0
#include "check.h"
#include <dirent.h>

// Runs statements in a child that has given up being the super user.
#define AS(id, ...) join(SPAWN(MUST(setgid(id)); MUST(setuid(id)); __VA_ARGS__))

static void show_owner(const char *path) {
  struct stat status;
  MUST(lstat(path, &status));
  SAY("%s: %u:%u %04o", path, status.st_uid, status.st_gid, status.st_mode & 07777);
}

int main(void) {
  new_file("/secret", "no mode keeps root out");
  MUST(chmod("/secret", 0));
  show_file("/secret");
  SHOW(access("/secret", X_OK));
  MUST(chmod("/secret", 06754));
  SHOW(chown("/secret", 1, 2));
  show_owner("/secret");
  AS(2, SHOW(access("/secret", R_OK | X_OK)), SHOW(chmod("/secret", 0)));
  AS(3, SHOW(access("/secret", X_OK)), SHOW(utimensat(AT_FDCWD, "/secret", NULL, 0)));

  SAY("access goes by the real ids:");
  MUST(seteuid(3));
  SHOW(access("/secret", W_OK));
  SHOW(eaccess("/secret", W_OK));
  MUST(seteuid(0));

  SAY("a sticky directory:");
  AS(1, new_file("/tmp/mine", ""));
  AS(2, new_file("/tmp/yours", ""), SHOW(unlink("/tmp/mine")),
     SHOW(rename("/tmp/yours", "/tmp/mine")));
  AS(1, SHOW(unlink("/tmp/mine")));

  SAY("a set-group-ID directory:");
  MUST(mkdir("/shared", 0));
  MUST(chown("/shared", 0, 50));
  MUST(chmod("/shared", 02777));
  AS(1, MUST(mkdir("/shared/dir", 0777)), MUST(creat("/shared/file", 02755)));
  show_owner("/shared/dir");
  show_owner("/shared/file");

  SAY("/dev/fd:");
  SHOW(unlink("/dev/fd/1"));
  SHOW(rename("/dev/fd/1", "/out"));
  SHOW(mkdir("/dev/fd/x", 0777));
  SHOW(rmdir("/dev/fd"));
  SHOW(open("/dev/stdout", O_RDONLY));
  DIR *stream = opendir("/dev/fd");
  for (struct dirent *entry; (entry = readdir(stream));)
    printf("%s ", entry->d_name);
  SAY("and no more");
}
