#include "tool.h"

FILE *open_input(const char *path) {
  FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "re");
  if (!file)
    complain("%s", path);
  return file;
}

void close_input(FILE *file, const char *path) {
  if (ferror(file))
    complain("%s", path);
  if (file == stdin)
    clearerr(file);
  else
    fclose(file);
}

bool read_line(FILE *file, Buffer *line) {
  ssize_t length = getline(&line->bytes, &line->capacity, file);
  if (length < 0 && !feof(file) && !ferror(file))
    refuse("out of memory");
  line->length = length < 0 ? 0 : length;
  return length >= 0;
}

void append_rest(Buffer *buffer, FILE *file) {
  char chunk[CHUNK_SIZE];
  for (size_t length; (length = fread(chunk, 1, sizeof chunk, file)) > 0;)
    append(buffer, chunk, length);
}

bool strip_newline(Buffer *line) {
  if (line->length == 0 || line->bytes[line->length - 1] != '\n')
    return false;
  line->bytes[--line->length] = '\0';
  return true;
}

void put_bytes(const void *bytes, size_t length) {
  if (length > 0)
    fwrite(bytes, 1, length, stdout);
  if (ferror(stdout))
    die("write error");
}

void put_line(const void *bytes, size_t length) {
  put_bytes(bytes, length);
  put_bytes("\n", 1);
}

void flush_stdout(void) {
  if (fflush(stdout) != 0 || ferror(stdout))
    die("write error");
}

bool write_all(int fd, const char *bytes, size_t length) {
  for (size_t done = 0; done < length;) {
    ssize_t count = write(fd, bytes + done, length - done);
    if (count < 0)
      return false;
    done += count;
  }
  return true;
}

bool copy_stream(int from, const char *from_name, int to, const char *to_name) {
  char chunk[CHUNK_SIZE];
  ssize_t count;
  while ((count = read(from, chunk, sizeof chunk)) > 0) {
    if (!write_all(to, chunk, count)) {
      complain("%s", to_name);
      return false;
    }
  }
  if (count < 0)
    complain("%s", from_name);
  return count == 0;
}

void put_file_heading(const char *path) {
  static bool follows_another;
  const char *name = strcmp(path, "-") == 0 ? "standard input" : path;
  printf("%s==> %s <==\n", follows_another ? "\n" : "", name);
  follows_another = true;
}

size_t start_of_last(const Buffer *text, long long count, bool counts_bytes) {
  if (counts_bytes)
    return count < (long long)text->length ? text->length - count : 0;
  size_t start = text->length;
  for (; count > 0 && start > 0; count--) {
    const char *newline = memrchr(text->bytes, '\n', start - 1);
    start = newline ? newline + 1 - text->bytes : 0;
  }
  return start;
}

void append_line(Buffer *lines, const char *text) {
  append(lines, text, strlen(text));
  append_byte(lines, '\n');
}

void append_file_lines(Buffer *lines, const char *path) {
  FILE *file = open_input(path);
  if (file) {
    append_rest(lines, file);
    close_input(file, path);
  }
  if (exit_status != 0)
    exit(exit_status);
  if (lines->length > 0 && lines->bytes[lines->length - 1] != '\n')
    append_byte(lines, '\n');
}
