// sort holds all its input in memory. Temporary files would not help, as files are in memory too.
#include "sort.h"

enum { DISORDER = 1, TROUBLE = 2 };

static bool is_unique, is_stable;
static char terminator = '\n';
static Buffer input;
static Text *lines;
static size_t line_count;

static int compare_lines(Text a, Text b) {
  int order = compare_keys(a, b);
  return order || is_unique || is_stable ? order : compare_whole(a, b);
}

static void read_file(const char *path) {
  FILE *file = open_input(path);
  if (!file)
    exit(TROUBLE);
  append_rest(&input, file);
  if (ferror(file))
    die("%s", path);
  close_input(file, path);
  if (input.length > 0 && input.bytes[input.length - 1] != terminator)
    append_byte(&input, terminator);
}

static void split_lines(void) {
  for (size_t start = 0; start < input.length;) {
    const char *end = memchr(input.bytes + start, terminator, input.length - start);
    PUSH(lines, line_count, (Text){input.bytes + start, end});
    start = end + 1 - input.bytes;
  }
}

// A stable merge sort. `spare` must have room for half of the items.
static void merge_sort(Text *items, size_t count, Text *spare) {
  if (count < 2)
    return;
  size_t half = count / 2;
  merge_sort(items, half, spare);
  merge_sort(items + half, count - half, spare);
  // Skip the merge if the halves are already in order. Sorted input is then cheap, so -m needs no
  // code of its own.
  if (compare_lines(items[half - 1], items[half]) <= 0)
    return;
  memcpy(spare, items, half * sizeof *items);
  for (size_t left = 0, right = half, to = 0; left < half; to++) {
    bool takes_right = right < count && compare_lines(items[right], spare[left]) < 0;
    items[to] = takes_right ? items[right++] : spare[left++];
  }
}

static void check_order(const char *path, bool is_quiet) {
  for (size_t i = 1; i < line_count; i++) {
    int order = compare_lines(lines[i - 1], lines[i]);
    if (order > 0 || (order == 0 && is_unique)) {
      if (!is_quiet)
        object("%s:%zu: disorder: %.*s", path, i + 1, (int)(lines[i].end - lines[i].start),
               lines[i].start);
      exit(DISORDER);
    }
  }
}

static void put_sorted(const char *output) {
  Text *spare = resize(NULL, line_count / 2 + 1, sizeof *spare);
  merge_sort(lines, line_count, spare);
  free(spare);
  if (output && !freopen(output, "w", stdout))
    die("%s", output);
  for (size_t i = 0; i < line_count; i++)
    if (!is_unique || i == 0 || compare_keys(lines[i - 1], lines[i]) != 0)
      put_bytes(lines[i].start, lines[i].end + 1 - lines[i].start);
}

static void run(void) {
  const char *output = NULL;
  int check = 0;
  for (int option; (option = next_option());) {
    is_unique |= option == 'u';
    is_stable |= option == 's';
    if (strchr(ORDERING_LETTERS, option))
      set_ordering(option);
    else if (option == 'k')
      add_key(optarg);
    else if (option == 't')
      set_separator(optarg);
    else if (option == 'o')
      output = optarg;
    else if (option == 'z')
      terminator = '\0';
    else if (option == 'c' || option == 'C')
      check = option;
  }
  finish_keys();
  char **paths = input_operands();
  if (check && (paths[1] || output))
    show_usage();

  for (char **path = paths; *path; path++)
    read_file(*path);
  split_lines();
  if (check)
    check_order(*paths, check == 'C');
  else
    put_sorted(output);
}

const Tool sort_tool = {"sort", run, ORDERING_LETTERS "Cck:mo:st:uz",
                        "[-bCcdfhimnrsuz] [-k KEY] [-t SEPARATOR] [-o OUTPUT] [FILE...]", TROUBLE};
