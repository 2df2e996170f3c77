// Performs the operations in its arguments, and prints one line for each.
// An operation is "FORKED NAME A B TEXT". When FORKED is 1, a child performs it and exits.
#include "check.h"

static int open_flags(const char *letters) {
  int reads = strchr(letters, 'r') != NULL, writes = strchr(letters, 'w') != NULL;
  int flags = !writes ? O_RDONLY : reads ? O_RDWR : O_WRONLY;
  if (strchr(letters, 'c'))
    flags |= O_CREAT;
  if (strchr(letters, 'x'))
    flags |= O_EXCL;
  if (strchr(letters, 't'))
    flags |= O_TRUNC;
  if (strchr(letters, 'a'))
    flags |= O_APPEND;
  if (strchr(letters, 'e'))
    flags |= O_CLOEXEC;
  return flags;
}

// Prints the bytes, with dots for zeros, ahead of the count.
static long read_and_print(int fd, size_t most) {
  char bytes[256];
  long count = read(fd, bytes, most);
  for (long i = 0; i < count; i++)
    putchar(bytes[i] ? bytes[i] : '.');
  return count;
}

static long perform(const char *name, int a, int b, const char *text) {
  char path[] = {'f', '0' + a, 0};
  struct stat status;
  int ends[2];
#define IS(operation) (strcmp(name, operation) == 0)
  if (IS("open"))
    return open(path, open_flags(text), 0644);
  if (IS("unlink"))
    return unlink(path);
  if (IS("size"))
    return stat(path, &status) ? -1 : status.st_size;
  if (IS("pipe"))
    return pipe2(ends, O_NONBLOCK) ? -1 : ends[0] * 100 + ends[1];
  if (IS("close"))
    return close(a);
  if (IS("dup"))
    return dup(a);
  if (IS("dup2"))
    return dup2(a, b);
  if (IS("read"))
    return read_and_print(a, b);
  if (IS("write"))
    return write(a, text, strlen(text));
  if (IS("seek"))
    return lseek(a, b, *text == 's' ? SEEK_SET : *text == 'c' ? SEEK_CUR : SEEK_END);
  if (IS("truncate"))
    return ftruncate(a, b);
  if (IS("setAppend"))
    return fcntl(a, F_SETFL, O_NONBLOCK | (b ? O_APPEND : 0));
  if (IS("setCloseOnExec"))
    return fcntl(a, F_SETFD, b ? FD_CLOEXEC : 0);
  if (IS("getCloseOnExec"))
    return fcntl(a, F_GETFD);
  errx(1, "unknown operation %s", name);
}

static void report(long result) {
  if (result == -1)
    SAY("%s", errno_name(errno));
  else
    SAY("%ld", result);
}

int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    char name[32], text[64];
    int forked, a, b, status = 0;
    if (sscanf(argv[i], "%d %31s %d %d %63s", &forked, name, &a, &b, text) != 5)
      errx(1, "malformed operation %s", argv[i]);
    if (forked)
      MUST(waitpid(SPAWN(report(perform(name, a, b, text))), &status, 0));
    else
      report(perform(name, a, b, text));
    if (status)
      SAY("signal %d", WTERMSIG(status));
  }
}
