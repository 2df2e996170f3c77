#include "lib/tool.h"

static bool counts_bytes, leaves_out_end;
static long long count = 10;

// Reads byte by byte, so that head never blocks on input that it does not need.
static void put_start(FILE *file) {
  long long left = count;
  for (int byte; left > 0 && (byte = getc(file)) != EOF;) {
    if (putchar(byte) == EOF)
      die("write error");
    left -= counts_bytes || byte == '\n';
  }
}

static void put_all_but_end(FILE *file) {
  Buffer content = {0};
  append_rest(&content, file);
  put_bytes(content.bytes, start_of_last(&content, count, counts_bytes));
  free(content.bytes);
}

static void run(void) {
  int headings = 0;
  accept_bare_count();
  for (int option; (option = next_option());) {
    if (option == 'q' || option == 'v') {
      headings = option;
    } else {
      counts_bytes = option == 'c';
      leaves_out_end = *optarg == '-';
      count = parse_count(optarg + leaves_out_end);
    }
  }
  char **paths = input_operands();
  for (char **path = paths; *path; path++) {
    FILE *file = open_input(*path);
    if (!file)
      continue;
    if (headings ? headings == 'v' : paths[1] != NULL)
      put_file_heading(*path);
    (leaves_out_end ? put_all_but_end : put_start)(file);
    close_input(file, *path);
  }
}

const Tool head_tool = {"head", run, "c:n:qv", .usage = "[-qv] [-c [-]N | -n [-]N] [FILE...]"};
