// Hard links share a file. Symbolic links are followed, except by the calls that work on names.
#include "check.h"
#include <limits.h>

static void show_link(const char *path) {
  char target[64];
  int length = MUST(readlink(path, target, sizeof target));
  SAY("%s -> %.*s", path, length, target);
}

static void show_real(const char *path) {
  char here[PATH_MAX], real[PATH_MAX];
  if (!getcwd(here, sizeof here) || !realpath(path, real))
    SAY("realpath %s: %s", path, errno_name(errno));
  else
    SAY("realpath %s: .%s", path, real + strlen(here));
}

static void hard_links(void) {
  int fd = new_file("file", "shared");
  SHOW(link("file", "twin"));
  SHOW(stat_of(fd).st_nlink);
  SHOW(link("file", "twin"));
  SHOW(link("missing", "other"));
  SHOW(link("file", "other/"));
  SHOW(link("dir", "other"));
  SHOW(linkat(AT_FDCWD, "file", AT_FDCWD, "other", 0x10000));
  SHOW(unlink("file"));
  SHOW(stat_of(fd).st_nlink);
  show_file("twin");
  MUST(rename("twin", "file"));
}

static void symbolic_links(void) {
  struct stat status;
  char bytes[4];
  SHOW(symlink("../file", "dir/up"));
  SHOW(symlink("dir", "alias"));
  SHOW(symlink("x", "alias"));
  SHOW(symlink("x", "file/"));
  SHOW(symlink("", "empty"));
  show_link("alias/up");
  show_file("alias/up");
  show_real("alias/./up");
  show_real("alias/missing");
  SHOW(readlink("dir/up", bytes, sizeof bytes));
  SHOW(readlink("file", bytes, sizeof bytes));
  SHOW(lstat("dir/up", &status) == 0 && S_ISLNK(status.st_mode) ? status.st_size : 0);
  SHOW(lstat("alias/", &status) == 0 && S_ISDIR(status.st_mode));
  SHOW(stat("dir/up/", &status));
  SHOW(open("dir/up", O_RDONLY | O_NOFOLLOW));
  SHOW(S_ISLNK(stat_of(open("dir/up", O_PATH | O_NOFOLLOW)).st_mode));
  SHOW(rmdir("alias"));
  SHOW(rmdir("alias/"));
  SHOW(unlink("alias/"));

  MUST(link("alias", "same-link"));
  show_link("same-link");
  MUST(linkat(AT_FDCWD, "dir/up", AT_FDCWD, "same-file", AT_SYMLINK_FOLLOW));
  SHOW(readlink("same-file", bytes, sizeof bytes));
}

static void dangling_and_looping(void) {
  MUST(symlink("target", "dangling"));
  SHOW(open("dangling", O_RDONLY));
  SHOW(mkdir("dangling", 0777));
  SHOW(open("dangling", O_WRONLY | O_CREAT | O_EXCL, 0666));
  new_file("dangling", "made through the link");
  show_file("target");

  MUST(symlink("loop", "loop"));
  SHOW(open("loop", O_RDONLY));
  char name[16], previous[16] = "file";
  for (int i = 1; i <= 41; i++, strcpy(previous, name)) {
    snprintf(name, sizeof name, "chain%d", i);
    MUST(symlink(previous, name));
  }
  SHOW(access("chain40", F_OK));
  SHOW(access("chain41", F_OK));
}

int main(void) {
  MUST(mkdir("dir", 0777));
  hard_links();
  symbolic_links();
  dangling_and_looping();
}
