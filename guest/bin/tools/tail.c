#include "lib/files.h"
#include <time.h>

enum { POLL_NANOSECONDS = 100 * 1000 * 1000 };

typedef struct {
  const char *path;
  FILE *file;
} Followed;

static bool counts_bytes, counts_from_start, has_headings;
static long long count = 10;

static void put_rest(FILE *file, const char *path) {
  flush_stdout();
  copy_stream(fileno(file), path, STDOUT_FILENO, "write error");
}

static size_t read_chunk(FILE *file, const char *path, char *chunk) {
  ssize_t length = read(fileno(file), chunk, CHUNK_SIZE);
  if (length < 0)
    complain("%s", path);
  return length < 0 ? 0 : length;
}

static void put_from_start(FILE *file, const char *path) {
  char chunk[CHUNK_SIZE];
  for (long long left = count - 1; left > 0;) {
    size_t length = read_chunk(file, path, chunk), skipped = 0;
    if (length == 0)
      return;
    for (; skipped < length && left > 0; skipped++)
      left -= counts_bytes || chunk[skipped] == '\n';
    put_bytes(chunk + skipped, length - skipped);
  }
  put_rest(file, path);
}

static void drop_all_but_end(Buffer *kept) {
  size_t start = start_of_last(kept, count, counts_bytes);
  kept->length -= start;
  if (start > 0)
    memmove(kept->bytes, kept->bytes + start, kept->length);
}

static void put_end(FILE *file, const char *path) {
  char chunk[CHUNK_SIZE];
  Buffer kept = {0};
  for (size_t length, limit = 0; (length = read_chunk(file, path, chunk)) > 0;) {
    append(&kept, chunk, length);
    // Trim the buffer only after it has doubled. Trimming for each chunk would take quadratic time
    // with a large count.
    if (kept.length > limit) {
      drop_all_but_end(&kept);
      limit = 2 * kept.length;
    }
  }
  drop_all_but_end(&kept);
  put_bytes(kept.bytes, kept.length);
  free(kept.bytes);
}

static bool can_follow(FILE *file) {
  struct stat status;
  return fstat(fileno(file), &status) == 0 &&
         (S_ISREG(status.st_mode) || (S_ISFIFO(status.st_mode) && file != stdin));
}

static void rewind_if_truncated(const Followed *followed) {
  int fd = fileno(followed->file);
  struct stat status;
  if (fstat(fd, &status) == 0 && status.st_size < lseek(fd, 0, SEEK_CUR)) {
    fprintf(stderr, "tail: %s: file truncated\n", followed->path);
    lseek(fd, 0, SEEK_SET);
  }
}

static _Noreturn void follow(const Followed *files, size_t file_count) {
  char chunk[CHUNK_SIZE];
  for (size_t latest = file_count - 1;;) {
    for (size_t i = 0; i < file_count; i++) {
      rewind_if_truncated(&files[i]);
      for (size_t length; (length = read_chunk(files[i].file, files[i].path, chunk)) > 0;) {
        if (has_headings && latest != i)
          put_file_heading(files[i].path);
        latest = i;
        put_bytes(chunk, length);
      }
    }
    flush_stdout();
    nanosleep(&(struct timespec){.tv_nsec = POLL_NANOSECONDS}, NULL);
  }
}

static void run(void) {
  int headings = 0;
  bool follows = false;
  accept_bare_count();
  for (int option; (option = next_option());) {
    if (option == 'f') {
      follows = true;
    } else if (option == 'q' || option == 'v') {
      headings = option;
    } else {
      counts_bytes = option == 'c';
      counts_from_start = *optarg == '+';
      count = parse_count(optarg + (counts_from_start || *optarg == '-'));
    }
  }
  char **paths = input_operands();
  has_headings = headings ? headings == 'v' : paths[1] != NULL;

  Followed *followed = NULL;
  size_t followed_count = 0;
  for (; *paths; paths++) {
    FILE *file = open_input(*paths);
    if (!file)
      continue;
    if (has_headings)
      put_file_heading(*paths);
    (counts_from_start ? put_from_start : put_end)(file, *paths);
    if (follows && can_follow(file))
      PUSH(followed, followed_count, (Followed){*paths, file});
    else
      close_input(file, *paths);
  }
  if (followed)
    follow(followed, followed_count);
}

const Tool tail_tool = {"tail", run, "c:fn:qv", .usage = "[-fqv] [-c [+]N | -n [+]N] [FILE...]"};
