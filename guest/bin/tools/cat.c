#include "lib/files.h"

static bool numbers_lines, shows_controls, shows_ends, shows_tabs;

static void put_visibly(unsigned char byte) {
  if (byte == '\n' || (byte == '\t' && !shows_tabs)) {
    if (byte == '\n' && shows_ends)
      putchar('$');
  } else if (shows_controls) {
    if (byte > 0x7f)
      fputs("M-", stdout);
    byte &= 0x7f;
    if (byte < ' ' || byte == 0x7f) {
      putchar('^');
      byte ^= 0x40;
    }
  }
  put_bytes(&byte, 1);
}

static void decorate(FILE *file) {
  static long long lines;
  static bool is_inside_line;
  for (int byte; (byte = getc(file)) != EOF; is_inside_line = byte != '\n') {
    if (numbers_lines && !is_inside_line)
      printf("%6lld\t", ++lines);
    put_visibly(byte);
  }
}

// Whether `fd` has unread data and is the same file as stdout. Copying such a file to itself would
// make it grow until memory is full.
static bool is_also_output(int fd) {
  struct stat input, output;
  return fstat(fd, &input) == 0 && fstat(STDOUT_FILENO, &output) == 0 && S_ISREG(input.st_mode) &&
         is_same_file(&input, &output) && lseek(fd, 0, SEEK_CUR) < input.st_size;
}

static void run(void) {
  for (int option; (option = next_option());) {
    numbers_lines |= option == 'n';
    shows_controls |= strchr("Aetv", option) != NULL;
    shows_ends |= option == 'A' || option == 'e';
    shows_tabs |= option == 'A' || option == 't';
  }
  for (char **path = input_operands(); *path; path++) {
    FILE *file = open_input(*path);
    if (!file)
      continue;
    if (is_also_output(fileno(file)))
      object("%s: the input file is the output file", *path);
    else if (numbers_lines || shows_controls)
      decorate(file);
    else
      copy_stream(fileno(file), *path, STDOUT_FILENO, "write error");
    close_input(file, *path);
  }
}

const Tool cat_tool = {"cat", run, "Aentuv", .usage = "[-Aentuv] [FILE...]"};
