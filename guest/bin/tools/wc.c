#include "lib/files.h"
#include <ctype.h>

typedef enum { LINES, WORDS, CHARACTERS, BYTES, MEASURES } Measure;
static const char MEASURE_LETTERS[] = "lwmc";

// The column width for input whose size is not known beforehand.
enum { USUAL_WIDTH = 7 };

static bool is_wanted[MEASURES];
static int width = 1;

static void measure(int fd, const char *path, long long *counts) {
  unsigned char chunk[CHUNK_SIZE];
  bool is_in_word = false;
  ssize_t length;
  while ((length = read(fd, chunk, sizeof chunk)) > 0) {
    counts[CHARACTERS] = counts[BYTES] += length;
    for (ssize_t i = 0; (is_wanted[LINES] || is_wanted[WORDS]) && i < length; i++) {
      bool is_space = isspace(chunk[i]);
      counts[LINES] += chunk[i] == '\n';
      counts[WORDS] += !is_space && !is_in_word;
      is_in_word = !is_space;
    }
  }
  if (length < 0)
    complain("%s", path);
}

static void put_counts(const long long *counts, const char *name) {
  const char *separator = "";
  for (Measure each = 0; each < MEASURES; each++) {
    if (is_wanted[each]) {
      printf("%s%*lld", separator, width, counts[each]);
      separator = " ";
    }
  }
  printf("%s%s\n", name ? " " : "", name ? name : "");
}

// Chooses the column width from the files' total size, since no count can exceed that.
static int column_width(char **paths) {
  long long size = 0;
  int least = 1;
  for (; *paths; paths++) {
    struct stat status;
    if ((strcmp(*paths, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(*paths, &status)) < 0)
      continue;
    if (S_ISREG(status.st_mode))
      size += status.st_size;
    else
      least = USUAL_WIDTH;
  }
  int digits = snprintf(NULL, 0, "%lld", size);
  return digits > least ? digits : least;
}

static void run(void) {
  for (int option; (option = next_option());)
    is_wanted[strchr(MEASURE_LETTERS, option) - MEASURE_LETTERS] = true;
  int columns = is_wanted[LINES] + is_wanted[WORDS] + is_wanted[CHARACTERS] + is_wanted[BYTES];
  if (columns == 0)
    is_wanted[LINES] = is_wanted[WORDS] = is_wanted[BYTES] = true;
  bool has_names = *operands(0, ANY_NUMBER);
  char **paths = input_operands();
  if (columns != 1 || paths[1])
    width = column_width(paths);

  long long totals[MEASURES] = {0};
  for (char **path = paths; *path; path++) {
    FILE *file = open_input(*path);
    if (!file)
      continue;
    long long counts[MEASURES] = {0};
    measure(fileno(file), *path, counts);
    close_input(file, *path);
    put_counts(counts, has_names ? *path : NULL);
    for (Measure each = 0; each < MEASURES; each++)
      totals[each] += counts[each];
  }
  if (paths[1])
    put_counts(totals, "total");
}

const Tool wc_tool = {"wc", run, "clmw", .usage = "[-clmw] [FILE...]"};
