// malloc and stdio work in the child, though other threads are nearly always inside them.
#include "pthreads.h"

enum { FORKS = 40 };

static FILE *unbuffered;
static atomic_int stops, started;

static void allocate(void) {
  void *blocks[16];
  for (int i = 0; i < 16; i++)
    blocks[i] = escape(malloc(300 * i + 1));
  for (int i = 0; i < 16; i++)
    free(blocks[i * 7 % 16]);
}

static void *keep_allocating(void *unused) {
  for (started++; !stops;) {
    void *volatile block = calloc(1, 5000);
    free(block);
  }
  return unused;
}

static void *keep_printing(void *unused) {
  for (started++; !stops;)
    fprintf(unbuffered, "%f %d", 1e100, 5);
  return unused;
}

static void child(void) {
  allocate();
  int fd = new_file("written", "");
  MUST(dup2(fd, fileno(unbuffered)));
  fputc('x', unbuffered);
  _exit(stat_of(fd).st_size == 0 || !fopen("written", "r"));
}

int main(void) {
  unbuffered = fopen("/dev/null", "w");
  setvbuf(unbuffered, NULL, _IONBF, 0);
  pthread_t allocator = start(keep_allocating, NULL), printer = start(keep_printing, NULL);
  await_count(&started, 2);
  for (int i = 0; i < FORKS; i++)
    join(SPAWN(child()));
  stops = 1;
  finish(allocator);
  finish(printer);
  SAY("%d children allocated and printed", FORKS);
}
