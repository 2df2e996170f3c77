#include "lib/files.h"

enum { LEAST_MARKS = 3, MOST_ATTEMPTS = 10000 };

static bool makes_directory, only_names;

static void randomise(char *marks, size_t count) {
  static const char ALPHABET[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
  for (size_t i = 0; i < count; i++)
    marks[i] = ALPHABET[arc4random_uniform(strlen(ALPHABET))];
}

static bool create(const char *path) {
  struct stat status;
  if (only_names) {
    errno = EEXIST;
    return lstat(path, &status) < 0 && errno == ENOENT;
  }
  if (makes_directory)
    return mkdir(path, S_IRWXU) == 0;
  int fd = open(path, O_WRONLY | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
  return fd >= 0 && close(fd) == 0;
}

// Replaces the last run of Xs in the last component.
static bool create_from_template(char *path) {
  char *end = strrchr(path, 'X');
  size_t count = 0;
  while (end && count <= (size_t)(end - path) && *(end - count) == 'X')
    count++;
  if (count < LEAST_MARKS || strchr(end, '/'))
    refuse("the template '%s' needs at least three Xs", path);
  for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    randomise(end + 1 - count, count);
    if (create(path))
      return true;
    if (errno != EEXIST)
      break;
  }
  return false;
}

static void run(void) {
  const char *directory = getenv("TMPDIR");
  bool is_quiet = false, is_in_directory = false;
  for (int option; (option = next_option());) {
    makes_directory |= option == 'd';
    only_names |= option == 'u';
    is_quiet |= option == 'q';
    is_in_directory |= option == 'p' || option == 't';
    if (option == 'p')
      directory = optarg;
  }
  const char *template = *operands(0, 1);
  if (template && !is_in_directory)
    directory = "";
  else if (!directory || !*directory)
    directory = "/tmp";

  char *path = join_path(directory, template ? template : "tmp.XXXXXXXXXX");
  if (create_from_template(path))
    puts(path);
  else if (is_quiet)
    exit_status = 1;
  else
    complain("cannot create '%s'", path);
  free(path);
}

const Tool mktemp_tool = {"mktemp", run, "dp:qtu", .usage = "[-dqtu] [-p DIRECTORY] [TEMPLATE]"};
