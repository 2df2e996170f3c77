// Threads that are preempted inside malloc and stdio spoil no block and no line.
#include "pthreads.h"

enum { THREADS = 4, LINES = 6000, BLOCKS = 32, WIDTH = 90 };

static FILE *file;
static atomic_int spoiled;

static void print(char letter, int kind) {
  char line[WIDTH + 2] = {[WIDTH] = '\n'};
  memset(line, letter, WIDTH);
  if (kind == 0) {
    fprintf(file, "%.40s%s", line, line + 40);
  } else if (kind == 1) {
    fputs(line, file);
  } else {
    flockfile(file);
    for (int i = 0; i < WIDTH; i++)
      putc_unlocked(letter, file);
    fputc('\n', file);
    funlockfile(file);
  }
}

static void *churn(void *index) {
  char letter = 'a' + (intptr_t)index, *blocks[BLOCKS] = {0};
  size_t sizes[BLOCKS] = {0};
  unsigned seed = letter;
  for (int i = 0; i < LINES; i++) {
    for (int change = 0; change < 8; change++) {
      int slot = rand_r(&seed) % BLOCKS;
      spoiled += !all_bytes_are(blocks[slot], sizes[slot], letter);
      sizes[slot] = 1 + rand_r(&seed) % (change ? 16 : 600);
      if (change % 2)
        free(blocks[slot]), blocks[slot] = NULL;
      blocks[slot] = memset(realloc(blocks[slot], sizes[slot]), letter, sizes[slot]);
    }
    print(letter, i % 3);
    if (i % 100 == 0)
      fclose(fopen("/dev/null", "w")), fflush(NULL);
  }
  return NULL;
}

static atomic_int whole;

static void *read_back(void *unused) {
  for (char line[2 * WIDTH]; fgets(line, sizeof line, file);)
    whole += all_bytes_are(line, WIDTH, *line) && line[WIDTH] == '\n';
  return unused;
}

static void *try_lock(void *unused) {
  SHOW(ftrylockfile(file) != 0);
  return unused;
}

int main(void) {
  file = tmpfile();
  in_threads(THREADS, churn);
  rewind(file);
  in_threads(THREADS, read_back);
  SAY("%d whole lines, %d spoiled blocks", whole, spoiled);
  flockfile(file);
  SHOW(ftrylockfile(file));
  funlockfile(file);
  in_thread(try_lock, NULL);
  funlockfile(file);
}
