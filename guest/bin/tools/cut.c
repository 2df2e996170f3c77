#include "lib/tool.h"
#include <ctype.h>

typedef struct {
  size_t first, last;
} Range;

static Range *ranges;
static size_t range_count;
static char delimiter = '\t';
static bool needs_delimiter;

static size_t read_position(char **text, size_t if_absent) {
  return isdigit((unsigned char)**text) ? strtoul(*text, text, 10) : if_absent;
}

static void parse_list(char *list) {
  char *next = list;
  do {
    char *start = next;
    Range range;
    range.first = range.last = read_position(&next, 1);
    bool is_range = *next == '-';
    if (is_range) {
      next++;
      range.last = read_position(&next, SIZE_MAX);
    }
    bool has_number = next - start > is_range;
    if (!has_number || range.first == 0 || range.first > range.last || !strchr(", \t", *next))
      refuse("invalid list '%s'", list);
    PUSH(ranges, range_count, range);
  } while (*next++);
}

static bool is_selected(size_t position) {
  for (size_t i = 0; i < range_count; i++)
    if (position >= ranges[i].first && position <= ranges[i].last)
      return true;
  return false;
}

static void cut_bytes(Buffer *line) {
  size_t kept = 0;
  for (size_t i = 0; i < line->length; i++)
    if (is_selected(i + 1))
      line->bytes[kept++] = line->bytes[i];
  put_line(line->bytes, kept);
}

static void cut_fields(Buffer *line) {
  if (!memchr(line->bytes, delimiter, line->length)) {
    if (!needs_delimiter)
      put_line(line->bytes, line->length);
    return;
  }
  bool follows_another = false;
  for (size_t start = 0, field = 1; start <= line->length; field++) {
    const char *end = memchr(line->bytes + start, delimiter, line->length - start);
    size_t length = (end ? (size_t)(end - line->bytes) : line->length) - start;
    if (is_selected(field)) {
      put_bytes(&delimiter, follows_another);
      put_bytes(line->bytes + start, length);
      follows_another = true;
    }
    start += length + 1;
  }
  put_bytes("\n", 1);
}

static void run(void) {
  int unit = 0;
  bool needs_fields = false;
  for (int option; (option = next_option());) {
    needs_fields |= option == 'd' || option == 's';
    needs_delimiter |= option == 's';
    if (option == 'd') {
      if (strlen(optarg) > 1)
        refuse("the delimiter must be a single character");
      delimiter = *optarg;
    } else if (strchr("bcf", option)) {
      if (unit)
        show_usage();
      unit = option;
      parse_list(optarg);
    }
  }
  if (!unit || (needs_fields && unit != 'f'))
    show_usage();

  Buffer line = {0};
  for (char **path = input_operands(); *path; path++) {
    FILE *file = open_input(*path);
    if (!file)
      continue;
    while (read_line(file, &line)) {
      strip_newline(&line);
      (unit == 'f' ? cut_fields : cut_bytes)(&line);
    }
    close_input(file, *path);
  }
  free(line.bytes);
}

const Tool cut_tool = {"cut", run, "b:c:d:f:ns",
                       .usage = "-b LIST [-n] | -c LIST | -f LIST [-d DELIMITER] [-s] [FILE...]"};
