// Watches descriptors from underneath their streams, to see when buffers fill and empty.
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char block[10000];

static void show_size(const char *when, FILE *stream) {
  struct stat file;
  fstat(fileno(stream), &file);
  printf("%s: %ld on disk, %ld told\n", when, (long)file.st_size, ftell(stream));
}

static void show_offset(const char *when, FILE *stream) {
  printf("%s: %ld read, %ld told\n", when, (long)lseek(fileno(stream), 0, SEEK_CUR), ftell(stream));
}

int main(void) {
  printf("even the first line waits\n");
  write(1, "so this comes first\n", 20);

  memset(block, 'x', sizeof block);
  FILE *out = fopen("data", "w");
  fputs("line\n", out);
  show_size("a line", out);
  for (int i = 0; i < 5000; i++)
    fputc('c', out);
  show_size("characters", out);
  fwrite(block, 1, sizeof block, out);
  show_size("a large write", out);
  for (int i = 0; i < 500; i++)
    fprintf(out, "number %d\n", i);
  show_size("formatted", out);
  setvbuf(out, NULL, _IONBF, 0);
  fputc('u', out);
  show_size("unbuffered", out);
  fclose(out);

  FILE *in = fopen("data", "r");
  ungetc(fgetc(in), in);
  show_offset("a character", in);
  printf("got %zu\n", fread(block, 1, sizeof block, in));
  show_offset("a large read", in);
  while (fgets(block, sizeof block, in))
    continue;
  printf("last %s, eof %d\n", block, feof(in));

  out = fopen("data", "w");
  setvbuf(out, NULL, _IOLBF, 0);
  fputs("one\ntw", out);
  show_size("by line", out);
}
