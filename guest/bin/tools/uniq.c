#include "lib/tool.h"
#include <ctype.h>

static bool counts, hides_single, hides_repeated, ignores_case;
static long long skipped_fields, skipped_bytes;

static size_t start_of_key(const Buffer *line) {
  size_t at = 0;
  for (long long field = 0; field < skipped_fields && at < line->length; field++) {
    while (at < line->length && isblank((unsigned char)line->bytes[at]))
      at++;
    while (at < line->length && !isblank((unsigned char)line->bytes[at]))
      at++;
  }
  return skipped_bytes < (long long)(line->length - at) ? at + (size_t)skipped_bytes : line->length;
}

static bool are_alike(const Buffer *a, const Buffer *b) {
  size_t i = start_of_key(a), j = start_of_key(b);
  if (a->length - i != b->length - j)
    return false;
  for (; i < a->length; i++, j++) {
    unsigned char x = a->bytes[i], y = b->bytes[j];
    if (x != y && !(ignores_case && tolower(x) == tolower(y)))
      return false;
  }
  return true;
}

static void put_group(const Buffer *line, long long size) {
  if (size == 0 || (size == 1 ? hides_single : hides_repeated))
    return;
  if (counts)
    printf("%7lld ", size);
  put_line(line->bytes, line->length);
}

static void run(void) {
  for (int option; (option = next_option());) {
    counts |= option == 'c';
    hides_single |= option == 'd';
    hides_repeated |= option == 'u';
    ignores_case |= option == 'i';
    if (option == 'f' || option == 's')
      *(option == 'f' ? &skipped_fields : &skipped_bytes) = parse_count(optarg);
  }
  char **paths = operands(0, 2);
  const char *path = *paths ? *paths : "-";
  FILE *file = open_input(path);
  if (!file)
    return;
  if (*paths && paths[1] && strcmp(paths[1], "-") != 0 && !freopen(paths[1], "w", stdout))
    die("%s", paths[1]);

  Buffer first = {0}, line = {0};
  long long size = 0;
  for (; read_line(file, &line); size++) {
    strip_newline(&line);
    if (size == 0 || !are_alike(&first, &line)) {
      put_group(&first, size);
      assign(&first, line.bytes, line.length);
      size = 0;
    }
  }
  close_input(file, path);
  put_group(&first, size);
  free(first.bytes);
  free(line.bytes);
}

const Tool uniq_tool = {"uniq", run, "cdf:is:u", .usage = "[-cdiu] [-f N] [-s N] [INPUT [OUTPUT]]"};
