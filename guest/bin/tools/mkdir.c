#include "lib/files.h"

static bool make_parents(char *path, mode_t mask) {
  // The owner gets write and search permission whatever the umask, to create the next level.
  mode_t mode = (0777 & ~mask) | S_IWUSR | S_IXUSR;
  for (char *slash = path; *slash && (slash = strchr(slash + 1, '/'));) {
    if (!slash[strspn(slash, "/")])
      break;
    *slash = '\0';
    bool is_there = is_directory(path) || mkdir(path, mode) == 0 || errno == EEXIST;
    *slash = '/';
    if (!is_there)
      return false;
  }
  return true;
}

static void run(void) {
  mode_t mask = umask(0), mode = 0777 & ~mask;
  bool makes_parents = false;
  for (int option; (option = next_option());) {
    if (option == 'p')
      makes_parents = true;
    else
      mode = change_mode(optarg, S_IFDIR | 0777, mask);
  }
  for (char **path = operands(1, ANY_NUMBER); *path; path++) {
    if ((!makes_parents || make_parents(*path, mask)) && mkdir(*path, mode) == 0) {
      // mkdir(2) ignores these bits.
      if ((mode & (S_ISUID | S_ISGID)) && chmod(*path, mode) < 0)
        complain("%s", *path);
    } else if (!makes_parents || errno != EEXIST || !is_directory(*path)) {
      complain("cannot create the directory '%s'", *path);
    }
  }
}

const Tool mkdir_tool = {"mkdir", run, "m:p", .usage = "[-p] [-m MODE] DIRECTORY..."};
