// The file calls that every WASI runtime agrees on.
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define SHOW(call) (errno = 0, show(#call, (call)))

static void show(const char *call, long long result) {
  printf("%s = %lld, errno %d\n", call, result, result < 0 ? errno : 0);
}

static long long size_of(const char *path) {
  struct stat status;
  return stat(path, &status) < 0 ? -1 : status.st_size;
}

static void list(const char *path) {
  struct dirent **entries;
  int count = scandir(path, &entries, NULL, alphasort);
  for (int i = 0; i < count; i++)
    if (entries[i]->d_name[0] != '.')
      printf("%s/%s: type %d\n", path, entries[i]->d_name, entries[i]->d_type);
}

int main(void) {
  char text[32] = "";
  SHOW(mkdir("box", 0777));
  SHOW(mkdir("box/inner", 0777));
  FILE *file = fopen("box/notes", "w");
  for (int line = 0; line < 1000; line++)
    fprintf(file, "line %03d\n", line);
  SHOW(fclose(file));
  SHOW(size_of("box/notes"));

  int fd = open("box/notes", O_RDONLY);
  SHOW(lseek(fd, 900, SEEK_SET));
  SHOW(read(fd, text, 8));
  puts(text);
  SHOW(lseek(fd, 0, SEEK_CUR));
  SHOW(pread(fd, text, 8, 8991));
  puts(text);
  SHOW(close(fd));

  SHOW(open("box/missing", O_RDONLY));
  SHOW(open("box/notes", O_WRONLY | O_CREAT | O_EXCL, 0666));
  list("box");
  SHOW(rmdir("box"));
  SHOW(unlink("box/notes"));
  SHOW(size_of("box/notes"));
  SHOW(rmdir("box/inner"));
  list("box");
}
