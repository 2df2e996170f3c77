// The modes of fopen, fdopen and freopen reach the descriptor.
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static void describe(const char *label, FILE *stream) {
  if (!stream) {
    printf("%s: exists %d, invalid %d\n", label, errno == EEXIST, errno == EINVAL);
    return;
  }
  int fd = fileno(stream), flags = fcntl(fd, F_GETFL);
  printf("%s: fd %d, access %d, append %d, cloexec %d, at %ld\n", label, fd, flags & O_ACCMODE,
         (flags & O_APPEND) != 0, fcntl(fd, F_GETFD), ftell(stream));
  fputs("abc", stream);
  fclose(stream);
}

int main(void) {
  const char *modes[] = {"wx", "wx", "a", "a+", "re", "r+", "w+e", "q"};
  for (int i = 0; i < 8; i++)
    describe(modes[i], fopen("file", modes[i]));

  describe("fdopen a", fdopen(open("file", O_WRONLY | O_TRUNC), "a"));
  int reader = open("file", O_RDONLY);
  describe("fdopen w", fdopen(reader, "w"));
  close(reader);

  char word[8];
  freopen("file", "r", stdin);
  scanf("%7s", word);
  printf("stdin is %d and holds %s\n", fileno(stdin), word);
  describe("freopen", freopen("file", "ae", fopen("file", "r")));
}
