// With "leave", processes fill all the memory they can reach with a secret, and end. With "seek",
// others look for it in all that they are given.
#include "check.h"

#include <stdint.h>
#include <sys/mman.h>

enum { PAGE = 1 << 16, BLOCK = 4096, RUN = 16, CROWD = 140 };

// The program holds only half of the secret, so only a leak can put it in a seeker's memory.
static volatile unsigned char half_secret = 0x53;
static int leaves;

static void search(const void *bytes, size_t count) {
  const uint64_t *words = bytes, secret = 0x0202020202020202 * half_secret;
  for (size_t i = 1; i < count / sizeof *words; i++)
    if (words[i] == secret && words[i - 1] == secret)
      errx(1, "found the secret");
}

static void visit(void *bytes, size_t count) {
  if (leaves)
    memset(escape(bytes), 2 * half_secret, count);
  else
    search(escape(bytes), count);
}

static void visit_stack(int depth) {
  char frame[BLOCK];
  visit(frame, sizeof frame);
  if (depth > 0)
    visit_stack(depth - 1);
  escape(frame);
}

// A block of which one byte is written, read through a mapping and after the file has grown.
static void visit_file(void) {
  static char contents[4 * BLOCK];
  char name[] = "fileXXXXXX";
  int fd = MUST(mkstemp(name));
  MUST(unlink(name));
  MUST(pwrite(fd, "x", 1, BLOCK));
  void *mapped = mmap(NULL, 2 * BLOCK, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  visit(mapped, 2 * BLOCK);
  MUST(munmap(mapped, 2 * BLOCK));
  MUST(ftruncate(fd, sizeof contents));
  MUST(read(fd, contents, sizeof contents));
  visit(contents, sizeof contents);
  MUST(pwrite(fd, contents, sizeof contents, 0));
}

static void visit_all(int size) {
  static char data[PAGE];
  sched_yield();
  visit(data, sizeof data);
  visit_stack(size * size * 2);
  sched_yield();
  visit(sbrk(size * PAGE), size * PAGE);
  visit(malloc(PAGE), PAGE);
  visit_file();
  sched_yield();
  extern char __heap_base;
  if (!leaves)
    search(&__heap_base, (char *)sbrk(0) - &__heap_base);
}

int main(int argc, char **argv) {
  leaves = strcmp(argv[1], "leave") == 0;
  if (argc > 2) {
    visit_all(atoi(argv[2]));
    return 0;
  }
  // More than the pool holds, so that some are parked. Those that leave the secret exec seekers.
  for (int i = 0; i < CROWD; i++) {
    char size[] = {'0' + i % 4, 0};
    SPAWN(visit_all(i % 4); if (i % 2) MUST(execl(argv[0], argv[0], "seek", size, NULL)));
  }
  int clean = 0;
  for (int status; wait(&status) > 0;)
    clean += status == 0;
  // Too large for the host to copy when its stack grows.
  join(SPAWN(visit(sbrk(300 * PAGE), 300 * PAGE); visit_all(16)));
  SAY("%d clean", clean);

  // The search does find a secret that is there.
  pid_t control = SPAWN(leaves = 1; char *bytes = malloc(RUN); visit(bytes, RUN); leaves = 0;
                        visit(bytes, RUN));
  reap("control", control);
}
