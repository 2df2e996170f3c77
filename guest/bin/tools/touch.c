#include "lib/dates.h"
#include "lib/files.h"

enum { ACCESSED, MODIFIED };

static void touch(const char *path, const struct timespec *times, bool creates) {
  if (utimensat(AT_FDCWD, path, times, 0) == 0 || (errno == ENOENT && !creates))
    return;
  int fd = errno == ENOENT ? open(path, O_WRONLY | O_CREAT, 0666) : -1;
  if (fd < 0 || futimens(fd, times) < 0)
    complain("cannot touch '%s'", path);
  if (fd >= 0)
    close(fd);
}

static void run(void) {
  struct timespec times[] = {{.tv_nsec = UTIME_NOW}, {.tv_nsec = UTIME_NOW}};
  bool sets_accessed = false, sets_modified = false, creates = true;
  for (int option; (option = next_option());) {
    sets_accessed |= option == 'a';
    sets_modified |= option == 'm';
    creates &= option != 'c';
    if (option == 'd' || option == 't') {
      times[ACCESSED] = times[MODIFIED] = (option == 'd' ? parse_date : parse_stamp)(optarg);
    } else if (option == 'r') {
      struct stat model;
      if (stat(optarg, &model) < 0)
        die("%s", optarg);
      times[ACCESSED] = model.st_atim;
      times[MODIFIED] = model.st_mtim;
    }
  }
  if (sets_accessed != sets_modified)
    times[sets_accessed ? MODIFIED : ACCESSED].tv_nsec = UTIME_OMIT;
  for (char **path = operands(1, ANY_NUMBER); *path; path++)
    touch(*path, times, creates);
}

const Tool touch_tool = {"touch", run,
                         "acd:mr:t:", .usage = "[-acm] [-d DATE | -r FILE | -t TIME] FILE..."};
