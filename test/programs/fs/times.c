// The three times of a file.
#include "check.h"
#include <sys/time.h>
#include <utime.h>

static void show_times(const char *path) {
  struct stat status;
  MUST(lstat(path, &status));
  SAY("%s: accessed %lld.%09ld, modified %lld.%09ld", path, (long long)status.st_atime,
      status.st_atim.tv_nsec, (long long)status.st_mtime, status.st_mtim.tv_nsec);
}

int main(void) {
  int fd = new_file("file", "text");
  MUST(symlink("file", "link"));
  SHOW(futimens(fd, (struct timespec[]){{1, 2}, {3, 4}}));
  show_times("file");
  SHOW(utimensat(AT_FDCWD, "link", (struct timespec[]){{9, UTIME_OMIT}, {-5, 6}}, 0));
  show_times("file");
  SHOW(utimensat(AT_FDCWD, "link", (struct timespec[]){{7, 0}, {8, 0}}, AT_SYMLINK_NOFOLLOW));
  show_times("link");
  SHOW(utimes("file", (struct timeval[]){{10, 11}, {12, 13}}));
  show_times("file");
  SHOW(utime("file", &(struct utimbuf){14, 15}));
  show_times("file");
  SHOW(futimens(fd, (struct timespec[]){{0, 1000000000}, {0, 0}}));
  SHOW(utimes("file", (struct timeval[]){{0, 1000000}, {0, 0}}));
  SHOW(utime("missing", NULL));

  time_t lately = time(NULL) - 1000;
  SHOW(stat_of(fd).st_ctime > lately);
  put(fd, "more");
  SHOW(stat_of(fd).st_mtime > lately && stat_of(fd).st_atime == 14);
  SHOW(futimens(fd, (struct timespec[]){{0, UTIME_NOW}, {16, 0}}));
  SHOW(stat_of(fd).st_atime > lately && stat_of(fd).st_mtime == 16);
  SHOW(utime("file", NULL) == 0 && stat_of(fd).st_mtime > lately);

  MUST(utime(".", &(struct utimbuf){0, 0}));
  MUST(unlink("link"));
  SHOW(stat_of(open(".", O_RDONLY)).st_mtime > lately);
}
