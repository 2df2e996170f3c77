// Arguments, the environment, the standard streams and the exit status.
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++)
    printf("argument %d: \"%s\"\n", i, argv[i]);
  printf("GREETING=%s\n", getenv("GREETING"));

  int count = 0;
  for (int byte; (byte = getchar()) != EOF; count++)
    putchar(toupper(byte));
  fprintf(stderr, "%d bytes\n", count);

  unsigned long long noise[2] = {0};
  getentropy(noise, sizeof noise);
  printf("entropy %d, clock %d\n", noise[0] != noise[1], time(NULL) > 1600000000);
  return argc + 40;
}
